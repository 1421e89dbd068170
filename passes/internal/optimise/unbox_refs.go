package optimise

import (
	"maps"
	"slices"

	"pawns/ir/core"
	"pawns/passes/compose"
)

// UnboxRefs keeps the contents of a ref in variables, if its function only reads and
// updates it. A join point gets a parameter for each such ref that is updated before it.
//
//	p = Ref a; *p := b; x = *p  =>  x = b
func UnboxRefs(p *core.Program) {
	for _, f := range compose.Bodies(p) {
		compose.Tidy(f)
		if local := localRefs(f); len(local) > 0 {
			u := unboxer{f, local, map[*core.Label][]*core.Var{}}
			u.block(f.Body, map[*core.Var]*core.Var{})
			compose.Tidy(f)
		}
	}
}

func localRefs(f *core.Func) map[*core.Var]bool {
	otherUses, local := compose.Reads(f.Body), map[*core.Var]bool{}
	compose.Ops(f, func(_ *core.Let, deref *core.Deref) { otherUses[deref.Ref]-- })
	for _, ref := range updatedIn(f.Body) {
		otherUses[ref]--
	}
	compose.Ops(f, func(let *core.Let, _ *core.NewRef) {
		if otherUses[let.Var] == 0 {
			local[let.Var] = true
		}
	})
	return local
}

func updatedIn(b *core.Block) (refs []*core.Var) {
	core.Walk(b, func(n core.Node) {
		if assign, ok := n.(*core.Assign); ok {
			refs = append(refs, assign.Ref)
		}
	})
	return refs
}

type unboxer struct {
	f      *core.Func
	local  map[*core.Var]bool
	passed map[*core.Label][]*core.Var // the refs whose contents a label takes
}

// block is given the contents of the local refs in scope, and may change that map.
func (u unboxer) block(b *core.Block, contents map[*core.Var]*core.Var) {
	b.Stmts = slices.DeleteFunc(b.Stmts, func(stmt core.Stmt) bool {
		switch stmt := stmt.(type) {
		case *core.Let:
			if box, ok := stmt.Op.(*core.NewRef); ok && u.local[stmt.Var] {
				contents[stmt.Var] = box.Value
				return true
			}
			if deref, ok := stmt.Op.(*core.Deref); ok && u.local[deref.Ref] {
				stmt.Op = &core.Copy{X: contents[deref.Ref]}
			}
		case *core.Assign:
			if u.local[stmt.Ref] {
				contents[stmt.Ref] = stmt.Value
				return true
			}
		case *core.Join:
			u.join(stmt, contents)
		}
		return false
	})
	if jump, ok := b.Exit.(*core.Jump); ok {
		for _, ref := range u.passed[jump.Label] {
			jump.Args = append(slices.Clip(jump.Args), contents[ref])
		}
	}
	b.Exit.Blocks(func(branch *core.Block) { u.block(branch, maps.Clone(contents)) })
}

func (u unboxer) join(join *core.Join, contents map[*core.Var]*core.Var) {
	label, inside := join.Label, maps.Clone(contents)
	for _, ref := range updatedIn(join.Body) {
		if inside[ref] != nil && !slices.Contains(u.passed[label], ref) {
			t := core.Word()
			if parts := ref.Type.Parts(); len(parts) > 0 {
				t = parts[0]
			}
			contents[ref] = u.f.NewVar(ref.Name, t, ref.Pos)
			u.passed[label], label.Params = append(u.passed[label], ref), append(slices.Clip(label.Params), contents[ref])
		}
	}
	u.block(join.Body, inside)
}
