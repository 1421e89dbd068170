package compose

import (
	"pawns/ir/core"
)

// Tidy clears up after a pass, so that each can be written the plain way:
//
//	y = x; e                            =>  e, with x for y
//	join L(y) { ... jump L(x) }; e      =>  ... e, if that is the only jump, or e only jumps or returns
//	case x of C -> e                    =>  e, if there is no other alternative
//	y = error s; e                      =>  y = error s; miss
func Tidy(f *core.Func) {
	for again := true; again; {
		t := &tidier{jumps: JumpsIn(f), with: Substitution{}, moved: map[*core.Label]core.Block{}}
		t.block(f.Body)
		again = t.changed
	}
}

// Substitution maps variables to those that replace them.
type Substitution map[*core.Var]*core.Var

// Apply replaces the operands of n.
func (s Substitution) Apply(n core.Node) {
	n.Operands(func(v **core.Var) {
		for s[*v] != nil {
			*v = s[*v]
		}
	})
}

type tidier struct {
	jumps   map[*core.Label][]*core.Block // as they were at the start
	with    Substitution
	moved   map[*core.Label]core.Block // what is to stand in place of each jump
	changed bool
}

func (t *tidier) block(b *core.Block) {
	rest := *b
	b.Stmts = nil
	for rest = t.follow(rest); len(rest.Stmts) > 0; rest = t.follow(rest) {
		stmt := rest.Stmts[0]
		rest.Stmts = rest.Stmts[1:]
		t.with.Apply(stmt)
		switch stmt := stmt.(type) {
		case *core.Let:
			if copied, ok := stmt.Op.(*core.Copy); ok {
				t.replace(stmt.Var, copied.X)
				continue
			}
			if _, ends := rest.Exit.(*core.Miss); Stops(stmt) && (!ends || len(rest.Stmts) > 0) {
				rest, t.changed = core.Block{Exit: &core.Miss{Origin: stmt.Origin}}, true
			}
		case *core.Join:
			if rest = t.follow(rest); len(t.jumps[stmt.Label]) <= 1 || onlyLeaves(rest) {
				t.moved[stmt.Label], rest, t.changed = rest, *stmt.Body, true
				continue
			}
			t.block(stmt.Body)
		}
		b.Stmts = append(b.Stmts, stmt)
	}
	b.Exit = rest.Exit
	b.Exit.Blocks(t.block)
}

// follow returns the code that b leads straight to.
func (t *tidier) follow(b core.Block) core.Block {
	for len(b.Stmts) == 0 {
		t.with.Apply(b.Exit)
		switch exit := b.Exit.(type) {
		case *core.Jump:
			if target, ok := t.moved[exit.Label]; ok {
				for i, param := range exit.Label.Params {
					t.replace(param, exit.Args[i])
				}
				if b = target; onlyLeaves(b) {
					b.Exit = shallow(b.Exit)
				}
				continue
			}
		case *core.Case:
			var branches []*core.Block
			if exit.Blocks(func(branch *core.Block) { branches = append(branches, branch) }); len(branches) == 1 {
				b, t.changed = *branches[0], true
				continue
			}
		}
		break
	}
	return b
}

// replace keeps a name from the source, for dumps and debuggers.
func (t *tidier) replace(old, by *core.Var) {
	if t.with[old], t.changed = by, true; by.Name == "" {
		by.Name = old.Name
	}
}

func onlyLeaves(b core.Block) bool {
	switch b.Exit.(type) {
	case *core.Jump, *core.Return:
		return len(b.Stmts) == 0
	}
	return false
}
