package effects

import (
	"cmp"
	"slices"

	"pawns/ir/core"
	"pawns/ir/source"
	"pawns/passes/sharing"
)

// Link is one statement in the chain behind a mark, and what it has to do with it.
type Link struct {
	Pos  source.Pos
	Text string
}

// Explains reports whether the engine can tell how a pair arose.
func (f *Function) Explains() bool {
	_, ok := f.Result.(sharing.Explainer)
	return ok
}

func (f *Function) causes(n core.Node, a, b sharing.Place) []sharing.Cause {
	if explainer, ok := f.Result.(sharing.Explainer); ok {
		return slices.DeleteFunc(slices.Clone(explainer.Why(f.Func, n, a, b)), func(c sharing.Cause) bool {
			return Rebinds(c.Stmt, c.A.Var) || Rebinds(c.Stmt, c.B.Var)
		})
	}
	return nil
}

// Chain returns, earliest first, the statements that made the variable share what is written,
// then the update, and then what keeps the variable live.
func (f *Function) Chain(need Need) (links []Link) {
	written := "writes " + f.Spell(need.Via) + ", which may be " + f.Spell(need.Place)
	if need.Direct {
		written = "writes " + f.Spell(need.Place)
	} else {
		links = f.history(need)
	}
	return append(links, Link{need.Node.At().Pos, f.actor(need.Node) + " " + written}, f.liveness(need))
}

func (f *Function) actor(n core.Node) string {
	if _, assigns := n.(*core.Assign); assigns {
		return "this assignment"
	} else if callee := f.updates[n].Callee; callee != "" {
		return "the call of `" + callee + "`"
	}
	return "this call"
}

func (f *Function) history(need Need) (links []Link) {
	type at struct {
		statement *core.Statement
		line      int
	}
	told := map[at]bool{} // The latest cause in a statement speaks for the temporaries before it.
	for _, cause := range f.allCauses(need) {
		if cause.A.Var == nil || cause.Stmt != nil && slices.Contains(core.Bound(cause.Stmt), cause.B.Var) {
			cause.A, cause.B = cause.B, cause.A // What the statement binds is the subject.
		}
		a, b := f.Spell(cause.A), f.Spell(cause.B)
		if cause.Stmt == nil {
			links = append(links, f.entryLink(a+" share with "+b))
			continue
		}
		pos, callee := BindingPos(cause.Stmt), f.calleeOf(cause.Stmt)
		where := at{cause.Stmt.At().Statement, pos.Line()}
		isPlain := callee == "" && cause.A.Var.Name == ""
		if !told[where] && !(isPlain && where.statement == need.Node.At().Statement) {
			told[where], links = true, append(links, Link{pos, a + " now shares with " + b + callee})
		}
	}
	slices.SortStableFunc(links, func(a, b Link) int { return cmp.Compare(a.Pos.Offset, b.Pos.Offset) })
	return slices.Compact(links)
}

func (f *Function) entryLink(fact string) Link {
	if contract := sharing.Contract(f.Func); !contract.IsDefault() && contract.Pos.IsValid() {
		return Link{contract.Pos, "the precondition lets " + fact}
	}
	return Link{f.Pos, "the lack of a sharing clause lets " + fact}
}

// calleeOf says how a call makes sharing, and is "" for any other statement.
func (f *Function) calleeOf(stmt core.Stmt) string {
	if let, ok := stmt.(*core.Let); ok {
		switch op := let.Op.(type) {
		case *core.Apply:
			return ", by the call of `" + f.NameOf(op.Fn) + "`"
		case *core.Call:
			if sharing.Contract(op.Func).IsDefault() {
				return ", because `" + op.Func.Source + "` has no sharing clause"
			}
			return ", by the contract of `" + op.Func.Source + "`"
		}
	}
	return ""
}

// allCauses goes on where the engine stops. An update that is the cause of a pair may name neither
// of its variables, and then there is more to tell: how each came to share with an operand.
func (f *Function) allCauses(need Need) (all []sharing.Cause) {
	seen := map[sharing.Cause]bool{}
	var follow func(n core.Node, a, b sharing.Place)
	follow = func(n core.Node, a, b sharing.Place) {
		var last sharing.Cause
		for _, last = range f.causes(n, a, b) {
			if seen[last] {
				return
			}
			seen[last], all = true, append(all, last)
		}
		if last.Stmt == nil {
			return
		}
		for _, side := range []sharing.Place{last.A, last.B} {
			if place, operand, ok := f.tieToOperand(last.Stmt, side); ok {
				follow(last.Stmt, place, operand)
			}
		}
	}
	follow(need.Node, need.Place, need.Via)
	return all
}

// tieToOperand returns a pair that joins the variable of side to an operand of stmt, just before that.
func (f *Function) tieToOperand(stmt core.Stmt, side sharing.Place) (place, operand sharing.Place, ok bool) {
	u := f.updates[stmt]
	isOperand := func(v *core.Var) bool { return reads(stmt, v) || slices.Contains(u.Covered, v) }
	if side.Var == nil || isOperand(side.Var) {
		return place, operand, false
	}
	if operand, ok = aliasIn(f.Sets[f.Before[stmt]], side, isOperand); ok {
		return side, operand, true
	}
	for _, c := range u.Changes {
		if c.Place.Var == side.Var {
			return c.Place, c.Via, true
		}
	}
	return place, operand, false
}

func reads(n core.Node, v *core.Var) (found bool) {
	n.Operands(func(operand **core.Var) { found = found || *operand == v })
	return found
}

// liveness says why the change can be seen.
func (f *Function) liveness(need Need) Link {
	v := need.Place.Var
	name := "`" + f.NameOf(v) + "`"
	if use := f.nextUse(v, need.Node); use != nil && f.binders[v] != nil {
		return Link{use.At().Pos, name + " is used here afterwards"}
	}
	why := "counts as live here"
	switch {
	case slices.Contains(f.Params, v):
		why = "is a parameter, so the caller may see the change"
	case f.binders[v] == nil:
		why = "is a state variable, so it is always live"
	case v.Polymorphic:
		why = "was created with a polymorphic type, so it stays live"
	}
	return Link{need.Node.At().Pos, name + " " + why}
}

// nextUse returns a node that reads v and may run after n, or nil.
func (f *Function) nextUse(v *core.Var, n core.Node) core.Node {
	joins, followed := map[*core.Label]*core.Join{}, map[*core.Label]bool{}
	core.Walk(f.Body, func(n core.Node) {
		if join, ok := n.(*core.Join); ok {
			joins[join.Label] = join
		}
	})
	var from func(v *core.Var, b *core.Block, after core.Node) core.Node
	from = func(v *core.Var, b *core.Block, after core.Node) (use core.Node) {
		start := slices.IndexFunc(b.Stmts, func(stmt core.Stmt) bool { return stmt == after }) + 1
		for _, stmt := range b.Stmts[start:] {
			if join, ok := stmt.(*core.Join); ok {
				return from(v, join.Body, nil) // Its jumps lead on.
			} else if reads(stmt, v) {
				return stmt
			}
		}
		if jump, ok := b.Exit.(*core.Jump); ok {
			join := joins[jump.Label]
			if i := slices.Index(jump.Args, v); i >= 0 {
				return cmp.Or(from(jump.Label.Params[i], f.Before[join].Block, join), core.Node(jump))
			} else if followed[jump.Label] {
				return nil
			}
			followed[jump.Label] = true
			return from(v, f.Before[join].Block, join)
		}
		if reads(b.Exit, v) {
			return b.Exit
		}
		b.Exit.Blocks(func(inner *core.Block) {
			if use == nil {
				use = from(v, inner, nil)
			}
		})
		return use
	}
	if _, isExit := n.(core.Exit); isExit {
		return nil
	}
	return from(v, f.Before[n].Block, n)
}
