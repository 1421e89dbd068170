package core

import (
	"slices"
	"strings"
	"unicode"

	"pawns/ir/internal/irtext"
	"pawns/ir/source"
	"pawns/ir/types"
)

// atName reports whether a name comes next, and not a word of the format.
func (r *reader) atName() bool {
	word := r.Peek(0)
	return irtext.IsName(word) && (spell(word) == word || irtext.Spell(word) != word)
}

func (r *reader) typ() types.Type {
	params, result := r.chain()
	pos := r.Pos()
	if len(params) == 0 || !r.Accept("@") {
		return types.Arrows(params, result, nil, 0)
	}
	c, last := r.contractNamed(r.Name()), 0
	if r.Accept("/") {
		last = r.Count(1)
	}
	t := types.Arrows(params, result, c, 0)
	// The contract may be declared further on.
	r.later = append(r.later, func() {
		if last == 0 {
			last = len(c.Params)
		}
		if len(c.Params) == 0 {
			irtext.Fail(pos, source.Undefined, "this contract is not declared")
		} else if last < len(params) || last > len(c.Params) {
			irtext.Fail(pos, source.Type, "this contract has %d parameters, which do not fit the arrows", len(c.Params))
		}
		first := last - len(params)
		*t.(*types.Arrow) = *types.Arrows(params, result, c, first).(*types.Arrow)
		if !r.hasArrows[c] || first < c.Held {
			c.Held, r.hasArrows[c] = first, true
		}
	})
	return t
}

// optionalType takes a type, or ? for none.
func (r *reader) optionalType() types.Type {
	if r.Accept("?") {
		return nil
	}
	return r.typ()
}

func (r *reader) chain() (params []types.Type, result types.Type) {
	defer r.Nest()()
	for result = r.application(true); r.Accept("->"); result = r.application(true) {
		params = append(params, result)
		r.Nest()
	}
	return params, result
}

func (r *reader) application(withArguments bool) types.Type {
	if r.Accept("(") {
		t := r.typ()
		r.Expect(")")
		return t
	}
	if !r.atName() {
		r.Expected("a type")
	}
	if strings.HasSuffix(r.Peek(0), variableSuffix) && r.datas[irtext.Unspell(r.Peek(0))] == nil {
		return &types.Var{Name: strings.TrimSuffix(r.Name(), variableSuffix)}
	}
	pos, name := r.Pos(), r.Name()
	decl := r.datas[name]
	if decl == nil {
		if unicode.IsUpper([]rune(name)[0]) {
			irtext.Fail(pos, source.Undefined, "the type `%s` is not declared", name)
		}
		return &types.Var{Name: name}
	}
	var args []types.Type
	if withArguments {
		args = r.typeArguments()
	}
	if len(args) != len(decl.Params) {
		irtext.Fail(pos, source.Type, "`%s` has %d parameters and gets %d arguments", name, len(decl.Params), len(args))
	}
	return decl.Of(args...)
}

func (r *reader) typeArguments() (args []types.Type) {
	for r.atName() || r.Peek(0) == "(" {
		args = append(args, r.application(false))
	}
	return args
}

// contract takes the type and the clauses that declare the contract of a name.
// It returns that type.
func (r *reader) contract(name string) types.Type {
	pos := r.Pos()
	c := r.contractNamed(name)
	params, result := r.chain()
	if len(params) == 0 {
		irtext.Fail(pos, source.Type, "only a function type can have a contract")
	} else if c.Pos.File != nil && !r.supplying {
		irtext.Fail(pos, source.Redefined, "the contract `%s` is declared twice", name)
	}
	*c = types.Contract{Pos: pos, Result: types.Formal{Name: "_", Type: result}}
	for more := r.Accept("implicit"); more; more = r.Accept(",") {
		c.Implicit = append(c.Implicit, r.stateUse(types.WriteOnly))
	}
	c.Default = !r.Accept("sharing")
	for _, param := range params {
		formal := types.Formal{Name: "_", Type: param}
		if !c.Default {
			formal = r.formal(param)
		}
		c.Params = append(c.Params, formal)
	}
	if !c.Default {
		r.Expect("=")
		if c.Result = r.formal(result); r.Accept("pre") {
			c.Pre = r.condition(newTermScope(c))
		}
		for r.Accept("post") {
			if c.Inferred = r.Accept("inferred"); !c.Inferred {
				c.Post = append(c.Post, r.condition(newTermScope(c))...)
			}
		}
	}
	return types.Arrows(params, result, c, 0)
}

func (r *reader) stateUse(most types.Access) types.StateUse {
	access := slices.Index(accessNames()[:most+1], r.Peek(0))
	if access < 0 {
		r.Expected("`ro`, `rw` or `wo`")
	}
	r.Next()
	return types.StateUse{State: r.state(), Access: types.Access(access)}
}

func (r *reader) formal(t types.Type) types.Formal {
	formal := types.Formal{Mutable: r.Accept("!"), Name: r.Name(), Type: t}
	if formal.Mutable {
		formal.Spec = r.narrowing()
	}
	return formal
}

func (r *reader) condition(scope *termScope) (c types.Condition) {
	defer r.Nest()()
	if r.Accept("nosharing") {
		return nil
	}
	for more := true; more; more = r.Accept(";") {
		var clause types.Clause
		if pos := r.Pos(); r.Accept("{") {
			for more := true; more; more = r.Accept("|") {
				clause.Alternatives = append(clause.Alternatives, r.condition(scope))
			}
			r.Expect("}")
		} else {
			clause.Left = r.term(scope, true)
			r.Expect("=")
			clause.Right = r.term(scope, true)
			scope.settle(clause.Left, scope.known(clause.Right), pos)
			scope.settle(clause.Right, clause.Left.Type, pos)
		}
		c = append(c, clause)
	}
	return c
}

// term leaves nil the types that are not written.
func (r *reader) term(scope *termScope, withArguments bool) *types.Term {
	defer r.Nest()()
	t := &types.Term{}
	switch word := r.Peek(0); {
	case r.Accept("("):
		if t = r.term(scope, true); r.Accept("::") {
			t.Type = r.typ()
		}
		r.Expect(")")
		return t
	case r.Accept("*"):
		return &types.Term{Kind: types.DerefTerm, Args: []*types.Term{r.term(scope, false)}}
	case r.Accept("_"):
		return &types.Term{Kind: types.UnsharedTerm}
	case r.Accept("abstract"):
		return &types.Term{Kind: types.AbstractTerm}
	case r.Accept("closure"):
		t.Kind = types.ClosureTerm
	case r.constructors[irtext.Unspell(word)] != nil:
		t.Kind, t.Con = types.ConstructTerm, r.constructor()
	default:
		name := r.Name()
		if state := scope.state(name); state != nil && word == spell(name) {
			return &types.Term{Kind: types.StateTerm, State: state}
		}
		return &types.Term{Kind: types.NameTerm, Name: name}
	}
	for withArguments && (r.atName() || slices.Contains([]string{"(", "*", "abstract", "closure"}, r.Peek(0))) {
		t.Args = append(t.Args, r.term(scope, false))
	}
	return t
}

// settle gives t and its parts their types, in the equation at pos.
func (s *termScope) settle(t *types.Term, want types.Type, pos source.Pos) {
	if t.Type == nil {
		t.Type = s.usual(t, want)
	}
	switch {
	case t.Type == nil:
		irtext.Fail(pos, source.Type, "a part of this equation needs a type, as in `(x :: Int)`")
	case want != nil && !types.Equal(t.Type, want):
		irtext.Fail(pos, source.Type, "this equation has %s where %s is needed", types.Erased(t.Type), types.Erased(want))
	case t.Con != nil && (!types.Is(t.Type, t.Con.Owner) || len(t.Args) != len(t.Con.Fields)):
		irtext.Fail(pos, source.Type, "in this equation, `%s` has the wrong type or number of arguments", t.Con.Name)
	}
	s.learn(t)
	for i, arg := range t.Args {
		s.settle(arg, argumentType(t, i), pos)
	}
}

func (r *reader) narrowing() *types.Spec {
	if !r.Accept("^") {
		return nil
	}
	return r.spec()
}

func (r *reader) spec() *types.Spec {
	defer r.Nest()()
	spec := &types.Spec{}
	if r.Accept("!") {
		return spec
	} else if r.Accept("?") {
		return &types.Spec{Kind: types.KeptSpec}
	}
	switch r.Expect("("); {
	case r.Accept("..."):
		spec.Kind, spec.Args = types.AnywhereSpec, []*types.Spec{r.spec()}
	case r.atName():
		spec.Kind, spec.Con = types.ConstructSpec, r.constructor()
		for range spec.Con.Fields {
			spec.Args = append(spec.Args, r.spec())
		}
	case r.Peek(1) == "::":
		r.Expect("!")
		r.Next()
		spec.Type = r.typ()
	default:
		first := r.spec()
		r.Expect("/")
		spec.Kind, spec.Args = types.EitherSpec, []*types.Spec{first, r.spec()}
	}
	r.Expect(")")
	return spec
}
