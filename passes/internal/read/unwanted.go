package read

import (
	"slices"

	"pawns/ir/surface"
)

// dropUnwanted leaves out each export_imp function of an imported module that no file
// imports and no other function reaches. It may need names that nobody has to supply.
func (all scopes) dropUnwanted(modules []*surface.Module) {
	unwanted := map[*entity]bool{}
	for _, m := range modules {
		s := all[m.File]
		for _, e := range s.declared {
			imports := func(importer *scope) bool { return slices.Contains(importer.imported[e.key], e) }
			if e.function() != nil && s.lenders(e.site.Pos) != nil && !slices.ContainsFunc(s.importers, imports) {
				unwanted[e] = true
			}
		}
	}
	if len(unwanted) == 0 {
		return
	}
	var work []*entity
	for _, m := range modules {
		for _, e := range all[m.File].declared {
			if e.function() != nil && !unwanted[e] {
				work = append(work, e)
			}
		}
	}
	reach := surface.Rewriter(func(n *surface.Ident) surface.Expr {
		name := globalName(n)
		if e := all.find(key{values, name.Text}, name.Pos); unwanted[e] {
			delete(unwanted, e)
			work = append(work, e)
		}
		return n
	})
	for ; len(work) > 0; work = work[1:] {
		reach.Decl(work[0].decl)
	}
	for _, s := range all {
		s.declared = slices.DeleteFunc(s.declared, func(e *entity) bool { return unwanted[e] })
	}
}
