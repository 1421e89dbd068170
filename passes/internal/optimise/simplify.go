package optimise

import (
	"slices"

	"pawns/ir/core"
	"pawns/ir/types"
	"pawns/passes/compose"
	"pawns/passes/internal/heap"
)

// Simplify uses what is known of a value, from where it was built or last examined:
//
//	x = Just a; case x of Just -> e             =>  x = Just a; e
//	x = Just a; b = x.1                         =>  x = Just a; b = a
//	h = xs.1; t = xs.2; ys = Cons h t           =>  ... ys = xs
//
// A field that something in the program points at is known only until the next effect.
func Simplify(p *core.Program) {
	updatable := heap.FindUpdatable(p)
	for _, f := range compose.Bodies(p) {
		compose.Tidy(f)
		s := &simplifier{updatable: updatable, with: compose.Substitution{}, ops: map[*core.Var]core.Op{},
			matched: map[*core.Var]core.Op{}, fields: map[place]content{}}
		s.block(f.Body)
		compose.Tidy(f)
	}
}

type place struct {
	cell  *core.Var
	index int
}

type content struct {
	value *core.Var
	since int // the moment at which the place held it
}

type simplifier struct {
	updatable    heap.Updatable
	with         compose.Substitution
	ops, matched map[*core.Var]core.Op // what made each variable; what an enclosing case found it to be
	fields       map[place]content
	now, effects int // a moment lasts from one effect to the next on the same path
}

func (s *simplifier) block(b *core.Block) {
	var learnt []place
	for done := 0; ; {
		for _, stmt := range b.Stmts[done:] {
			learnt = append(learnt, s.statement(stmt)...)
		}
		s.with.Apply(b.Exit)
		choice, ok := b.Exit.(*core.Case)
		if !ok {
			break
		}
		branch := chosen(choice, s.ops[choice.Scrutinee])
		if branch == nil {
			branch = chosen(choice, s.matched[choice.Scrutinee])
		}
		if branch == nil {
			s.branches(choice)
			break
		}
		done, b.Stmts, b.Exit = len(b.Stmts), append(b.Stmts, branch.Stmts...), branch.Exit
	}
	for _, at := range learnt {
		delete(s.fields, at)
	}
}

func (s *simplifier) branches(choice *core.Case) {
	start := s.now
	visit := func(b *core.Block, known core.Op) {
		s.now, s.matched[choice.Scrutinee] = start, known
		s.block(b)
		delete(s.matched, choice.Scrutinee)
	}
	for _, alt := range choice.Alts {
		if alt.Con != nil {
			visit(alt.Body, &core.Construct{Con: alt.Con})
		} else {
			visit(alt.Body, &core.Int{Value: alt.Int})
		}
	}
	if choice.Default != nil {
		visit(choice.Default, nil)
	}
}

// statement returns the places whose contents it learnt.
func (s *simplifier) statement(stmt core.Stmt) (learnt []place) {
	s.with.Apply(stmt)
	if join, ok := stmt.(*core.Join); ok {
		before := s.effects
		if s.block(join.Body); s.effects == before {
			return nil
		}
	}
	if compose.Effect(stmt) == core.Acts {
		s.effects++
		s.now = s.effects
		return nil
	}
	let := stmt.(*core.Let)
	if same := s.existing(let); same != nil {
		let.Op, s.with[let.Var] = &core.Copy{X: same}, same
		return nil
	}
	s.ops[let.Var] = let.Op
	learn := func(at place, value *core.Var) { s.fields[at], learnt = content{value, s.now}, append(learnt, at) }
	switch op := let.Op.(type) {
	case *core.Field:
		learn(place{op.X, op.Index}, let.Var)
	case *core.Construct:
		for i, arg := range op.Args {
			learn(place{let.Var, i}, arg)
		}
	}
	return learnt
}

// existing returns a variable that already has the value of let, or nil.
func (s *simplifier) existing(let *core.Let) *core.Var {
	switch op := let.Op.(type) {
	case *core.Field:
		if known, ok := s.fields[place{op.X, op.Index}]; ok && (known.since == s.now || !s.updatable.Field(op)) {
			return known.value
		}
	case *core.Construct:
		if len(op.Args) == 0 || s.updatable.Cell(op.Con, let.Var.Type) {
			return nil
		}
		first, ok := s.ops[op.Args[0]].(*core.Field)
		if !ok || first.Con != op.Con || !types.Equal(first.X.Type, let.Var.Type) {
			return nil
		}
		fields := make([]*core.Var, len(op.Args))
		for i := range fields {
			fields[i] = s.fields[place{first.X, i}].value
		}
		if slices.Equal(fields, op.Args) {
			return first.X
		}
	}
	return nil
}
