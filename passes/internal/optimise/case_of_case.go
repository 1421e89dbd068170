package optimise

import (
	"slices"

	"pawns/ir/core"
	"pawns/passes/internal/compose"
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
		t := threader{f, compose.Definitions(f), compose.Reads(f.Body), map[*core.Label][]*core.Jump{}}
		core.EachBlock(f.Body, t.block)
		compose.Tidy(f)
	}
}

type threader struct {
	f     *core.Func
	ops   map[*core.Var]core.Op
	reads map[*core.Var]int
	jumps map[*core.Label][]*core.Jump // in the blocks so far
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
			labels[branch] = t.relabel(branch, params)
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

// relabel gives a branch parameters of its own in place of those of the join.
func (t threader) relabel(branch *core.Block, params []*core.Var) *core.Label {
	label, with := &core.Label{}, compose.Substitution{}
	for _, param := range t.needed(params, params) {
		with[param] = t.f.NewVar(param.Name, param.Type, param.Pos)
		label.Params = append(label.Params, with[param])
	}
	if len(with) > 0 {
		core.Walk(branch, with.Apply)
	}
	return label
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
