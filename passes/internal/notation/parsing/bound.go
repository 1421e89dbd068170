package parsing

import "pawns/ir/surface"

// BoundNames returns the names that are bound anywhere in f.
func BoundNames(f *surface.Func) map[string]bool {
	names := map[string]bool{}
	addParams := func(params []*surface.Param) {
		for _, p := range params {
			names[p.Name.Text] = true
		}
	}
	addParams(f.Params)
	v := surface.Visitor{
		Pattern: func(p *surface.Pattern) { names[p.Name] = true },
		Expr: func(e *surface.Expr) {
			switch n := (*e).(type) {
			case *surface.Bind:
				names[n.Name.Text] = true
			case *surface.Lambda:
				addParams(n.Params)
			}
		},
	}
	v.Decl(f)
	return names
}
