package read

import (
	"strings"

	"pawns/ir/source"
	"pawns/ir/surface"
	"pawns/passes/internal/notation/paper"
)

func (r *resolver) block(b *surface.Block) {
	for i := range b.Stmts {
		r.statement(&b.Stmts[i])
	}
}

// statement resolves an expression that stands where a binding may.
func (r *resolver) statement(slot *surface.Expr) {
	switch n := (*slot).(type) {
	case *surface.Bind:
		r.expr(&n.Value)
		r.binding(n)
	case *surface.Marking:
		r.statement(&n.Body)
		for i := range n.Marks {
			r.expr(&n.Marks[i])
		}
	default:
		r.expr(slot)
	}
}

func (r *resolver) binding(n *surface.Bind) {
	name := &n.Name
	if name.Text == "void" && name.Pos.Notation() == source.Classic {
		name.Text = "_" // So that void is still the unit value afterwards.
	}
	state := r.stateVariable(name.Text, name.Pos)
	switch {
	case state == nil && r.inCondition && name.Text == "abstract":
		r.fail(name.Pos, source.Syntax, "`abstract` cannot be bound").Help = "write `x = abstract`"
	case state == nil:
		r.bind(name.Text, binding{at: name.Pos})
	case n.Stars == 0 && !r.inCondition:
		d := r.fail(name.Pos, source.State, "`%s` is a state variable, so it cannot be bound like a local one", name.Text)
		d.Help = "initialise it with `*" + name.Text + " = ...`, or choose another name"
	default:
		n.State, name.Text = true, state.unique
	}
}

// stateVariable returns the state variable that a name means, or nil.
func (r *resolver) stateVariable(name string, at source.Pos) *entity {
	e := r.scopes.find(key{values, name}, at)
	if e == nil || !e.isState() || r.locals.has(name) {
		return nil
	}
	r.checkClash(e.key, at)
	return e
}

// bind brings a variable into scope. Only a condition may bind one again.
func (r *resolver) bind(name string, b binding) {
	if name == "_" || name == "()" {
		return
	}
	if old := r.locals.bound[name]; old.at.IsValid() && !old.outlived && !r.inCondition {
		d := r.fail(b.at, source.Redefined, "`%s` is already bound", name)
		d.Notes = []source.Note{{Pos: old.at, Text: "it is bound here"}}
		d.Help = "choose another name; only a cell can change, with `*!p := e`"
	}
	r.locals.add(name, b)
}

func (r *resolver) expr(slot *surface.Expr) {
	if r.inCondition {
		r.checkConditionForm(*slot)
	}
	switch n := (*slot).(type) {
	case *surface.Ident:
		*slot = r.ident(n, 0)
	case *surface.Apply:
		if head, ok := n.Fn.(*surface.Ident); ok {
			n.Fn = r.ident(head, len(n.Args))
		} else {
			r.expr(&n.Fn)
		}
		for i := range n.Args {
			r.expr(&n.Args[i])
		}
	case *surface.Con:
		if n.Builtin {
			return
		}
		if e := r.lookup(constructors, n.Name, n.Pos); e != nil {
			n.Name = e.unique
			r.checkNotNotional(n.Name, n.Pos)
		}
	case *surface.Bind:
		r.fail(n.Pos, source.Syntax, "a binding is a statement, and cannot be part of an expression").Help = "equality is tested with `==`"
		r.statement(slot)
	case *surface.Block:
		r.block(n)
	case *surface.Marked:
		r.expr(&n.Var)
		r.spec(n.Spec)
	case *surface.Ascribe:
		r.expr(&n.X)
		r.typ(n.As)
	case *surface.Lambda:
		r.locals.within(func() { r.params(n.Params); r.expr(&n.Body) })
	case *surface.Binary:
		r.expr(&n.L)
		if n.Op == "&&" || n.Op == "||" {
			r.branch(&n.R)
		} else {
			r.expr(&n.R)
		}
	case *surface.If:
		r.expr(&n.Cond)
		if then := r.branch(&n.Then); n.Else != nil {
			r.join(n.Pos, [][]variable{then, r.branch(&n.Else)})
		}
	case *surface.Case:
		r.expr(&n.Scrutinee)
		var branches [][]variable
		for _, alt := range n.Alts {
			branches = append(branches, r.locals.within(func() { r.pattern(alt.Pattern); r.expr(&alt.Body) }))
		}
		r.join(n.Pos, branches)
	default:
		n.Children(r.child)
	}
}

func (r *resolver) branch(slot *surface.Expr) []variable {
	return r.locals.within(func() { r.expr(slot) })
}

// ident resolves a name that is given so many arguments.
func (r *resolver) ident(n *surface.Ident, args int) surface.Expr {
	if c := r.asConstructor(n, args); c != nil {
		r.checkClash(c.key, n.Pos)
		return &surface.Con{Node: n.Node, Name: c.unique, Builtin: c.site == nil}
	}
	if r.locals.has(n.Name) || r.inCondition && r.stateVariable(n.Name, n.Pos) == nil {
		return &surface.Local{Node: n.Node, Name: n.Name}
	}
	name := globalName(n)
	if name.IsOperator() {
		return &surface.Operator{Node: n.Node, Op: name.Text}
	}
	k := key{values, name.Text}
	r.checkClash(k, name.Pos)
	switch e := r.scopes.find(k, name.Pos); {
	case e != nil && e.isState():
		return &surface.StateVar{Node: n.Node, Name: e.unique}
	case e != nil:
		return &surface.Global{Node: n.Node, Name: e.unique}
	case r.scopes.excused(name.Text, name.Pos):
		r.failed = true
	default:
		r.undefinedVariable(name)
	}
	return n
}

func (r *resolver) undefinedVariable(name surface.Name) {
	// The name counts as bound from here on, so that its other uses get no message.
	defer r.locals.add(name.Text, binding{at: name.Pos, outlived: true})
	if help := paper.ForHaskell(name.Text); help != "" && name.Pos.Notation() == source.Paper {
		r.fail(name.Pos, source.Syntax, "Pawns has no `%s`", name.Text).Help = help
		return
	}
	if r.scopes.isOnlyDeclared(name) {
		d := r.fail(name.Pos, source.Undefined, "`%s` has a signature but no definition", name.Text)
		d.Notes = []source.Note{{Pos: r.scopes[name.Pos.File].bare[name.Text], Text: "the signature is here"}}
		d.Help = defineHelp(name)
		return
	}
	if len(r.reported) > maxSuggestions {
		r.fail(name.Pos, source.Undefined, "`%s` is not defined", name.Text)
		return
	}
	if at, ok := r.locals.expired(name.Text); ok && !r.reported[at] {
		d := r.fail(name.Pos, source.Undefined, "`%s` is not in scope here", name.Text)
		d.Notes = []source.Note{{Pos: at, Text: "it is bound here"}}
		d.Help = "a variable outlives " + name.Pos.Spell("a `case`", "`cases`") + " or `if` only if every branch binds it"
		return
	}
	d := r.fail(name.Pos, source.Undefined, "`%s` is not defined", name.Text)
	text := name.Pos.File.Text
	switch after := strings.TrimLeft(text[name.End:], " "); {
	case name.Pos.Notation() == source.Classic:
	case strings.HasPrefix(after, "<- "):
		d.Message, d.Help = d.Message+", and Pawns has no `<-`", "bind a result with `=`, as in `x = !f a`"
		return
	case strings.HasPrefix(after, "::") && strings.HasSuffix(strings.TrimRight(text[:name.Pos.Offset], " \t"), "\n"):
		d.Help = "a local variable has no signature: write `" + name.Text + name.Pos.Spell(" = e :: T`", " = (e :: t)`")
		return
	case name.Text == "return":
		d.Help = "the value of a block is that of its last statement"
		return
	}
	r.scopes.explainUndefined(d, key{values, name.Text}, name.Pos, func(yield func(string) bool) {
		for local := range r.locals.bound {
			if r.locals.has(local) && !yield(local) {
				return
			}
		}
		r.scopes.names(values, name.Pos)(yield)
	})
}

func (r *resolver) pattern(p *surface.Pattern) {
	switch p.Kind {
	case surface.VarPattern, surface.RefPattern:
		switch {
		case r.classicConstant(p):
		case p.Pos.Notation() == source.Classic && r.locals.has(p.Name) && r.scopes.excused(p.Name, p.Pos):
			r.failed = true // It may be a constructor that an earlier error lost.
		default:
			r.bind(p.Name, binding{at: p.Pos, fromPattern: true})
		}
	case surface.ConPattern:
		if !p.Builtin {
			r.applied(constructors, &p.Name, p.Pos, len(p.Args))
			r.checkNotNotional(p.Name, p.Pos)
		}
		for _, arg := range p.Args {
			r.pattern(arg)
		}
	}
}

// checkNotNotional keeps out of code the two constructors that only describe sharing.
func (r *resolver) checkNotNotional(constructor string, at source.Pos) {
	if r.inCondition || !isNotional(constructor) {
		return
	}
	d := r.fail(at, source.Undefined, "the constructor `%s` exists only in conditions and specs", key{constructors, constructor}.spelling(at))
	d.Help = "`*p = e` makes a ref, and `array_new` an array"
}

func isNotional(constructor string) bool { return constructor == "Ref" || constructor == "Array_" }

func (r *resolver) checkConditionForm(e surface.Expr) {
	what := ""
	switch n := e.(type) {
	case *surface.Apply:
		head := n.Fn
		for inner, ok := head.(*surface.Apply); ok; inner, ok = head.(*surface.Apply) {
			head = inner.Fn
		}
		if _, ok := head.(*surface.Con); !ok && !r.namesConstructor(head, len(n.Args)) {
			what = "a call"
		}
	case *surface.Lambda, *surface.Operator:
		what = "a function"
	case *surface.Assign:
		what = "an update"
	case *surface.Marked:
		what = "a mark"
	}
	if what != "" {
		r.fail(e.At().Pos, source.Syntax, "a condition cannot contain %s", what).Help = "it describes sharing with `=`, constructors, `*` and " + e.At().Pos.Spell("`case`", "`cases`")
	}
}
