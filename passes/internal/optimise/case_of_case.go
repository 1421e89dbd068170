package optimise

import (
	"slices"

	"pawns/ir/core"
	"pawns/passes/compose"
)

// CaseOfCase sends a jump whose value is known straight to the alternative that would be
// chosen. That alternative becomes a join point, so no code is copied.
//
//	join L(c) { case a of False -> jump L(False)        join No { join L(c) { case a of False -> jump No
//	                      True -> jump L(b) }       =>                                  True -> jump L(b) }
//	case c of False -> e1; True -> e2                             case c of False -> jump No; True -> e2 }; e1
func CaseOfCase(p *core.Program) {
	for _, f := range compose.Bodies(p) {
		compose.Tidy(f)
		t := threader{f, compose.Definitions(f), compose.Reads(f.Body), map[*core.Label][]*core.Jump{}, map[*core.Label][]*core.Var{}}
		core.EachBlock(f.Body, t.block)
		t.rename(f.Body, compose.Substitution{})
		compose.Tidy(f)
	}
}

type threader struct {
	f     *core.Func
	ops   map[*core.Var]core.Op
	reads map[*core.Var]int
	jumps map[*core.Label][]*core.Jump // in the blocks so far
	// standsFor has, for each new label, the variables that its parameters replace in the code after it.
	standsFor map[*core.Label][]*core.Var
}

func (t threader) block(b *core.Block) {
	if jump, ok := b.Exit.(*core.Jump); ok {
		t.jumps[jump.Label] = append(t.jumps[jump.Label], jump)
	}
	choice, isCase := b.Exit.(*core.Case)
	if !isCase || len(b.Stmts) == 0 {
		return
	}
	before := b.Stmts[:len(b.Stmts)-1]
	join, isJoin := b.Stmts[len(before)].(*core.Join)
	if !isJoin || !slices.Contains(join.Label.Params, choice.Scrutinee) {
		return
	}
	params := join.Label.Params
	t.reads[choice.Scrutinee]--
	inner := &core.Block{Stmts: []core.Stmt{join}, Exit: choice}
	labels := map[*core.Block]*core.Label{}
	for _, jump := range t.jumps[join.Label] {
		branch := chosen(choice, t.ops[jump.Args[slices.Index(params, choice.Scrutinee)]])
		if branch == nil {
			continue
		}
		if labels[branch] == nil {
			labels[branch] = t.newLabel(t.needed(params, params))
			point := &core.Join{Origin: join.Origin, Label: labels[branch], Body: inner}
			inner = &core.Block{Stmts: append([]core.Stmt{point}, branch.Stmts...), Exit: branch.Exit}
			*branch = core.Block{Exit: &core.Jump{Origin: choice.Origin, Label: labels[branch], Args: t.needed(params, params)}}
		}
		jump.Label, jump.Args = labels[branch], t.needed(params, jump.Args)
	}
	b.Stmts, b.Exit = append(before, inner.Stmts...), inner.Exit
}

// needed returns those of args whose parameters the alternatives read.
func (t threader) needed(params, args []*core.Var) (kept []*core.Var) {
	for i, param := range params {
		if t.reads[param] > 0 {
			kept = append(kept, args[i])
		}
	}
	return kept
}

// newLabel gives a branch parameters of its own in place of those of the join.
func (t threader) newLabel(params []*core.Var) *core.Label {
	label := &core.Label{}
	for _, param := range params {
		label.Params = append(label.Params, t.f.NewVar(param.Name, param.Type, param.Pos))
	}
	t.standsFor[label] = params
	return label
}

// rename makes all the branches read those. A walk for each would be quadratic where they nest.
func (t threader) rename(b *core.Block, with compose.Substitution) {
	var replaced []*core.Var
	for _, stmt := range b.Stmts {
		with.Apply(stmt)
		if join, ok := stmt.(*core.Join); ok {
			t.rename(join.Body, with)
			for i, old := range t.standsFor[join.Label] {
				with[old], replaced = join.Label.Params[i], append(replaced, old)
			}
		}
	}
	with.Apply(b.Exit)
	b.Exit.Blocks(func(branch *core.Block) { t.rename(branch, with) })
	for _, old := range replaced {
		delete(with, old)
	}
}

// chosen returns the branch that runs if op made the scrutinee, or nil if op does not tell.
func chosen(choice *core.Case, op core.Op) *core.Block {
	var matches func(*core.Alt) bool
	switch op := op.(type) {
	case *core.Construct:
		matches = func(alt *core.Alt) bool { return alt.Con == op.Con }
	case *core.Int:
		matches = func(alt *core.Alt) bool { return alt.Int == op.Value }
	default:
		return nil
	}
	if i := slices.IndexFunc(choice.Alts, matches); i >= 0 {
		return choice.Alts[i].Body
	}
	return choice.Default
}
