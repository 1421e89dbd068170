package read

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"pawns/ir/fault"
	"pawns/ir/limits"
	"pawns/ir/source"
	"pawns/ir/surface"
	"pawns/passes/internal/notation/paper"
	"pawns/passes/internal/recovery"
)

// maxSuggestions bounds the searches for a similar name, each of which reads every name.
const maxSuggestions = 100

type resolver struct {
	recovery.Reporter
	scopes scopes
	child  func(*surface.Expr) // r.expr, allocated once

	// About the declaration at hand:
	typeParams  map[string]bool // nil where any type variable may be used
	locals      *locals
	inCondition bool
}

// lookup returns what a top-level name means. If nothing, the declaration fails.
func (r *resolver) lookup(space space, name string, at source.Pos) *entity {
	k := key{space, name}
	e := r.scopes.find(k, at)
	switch {
	case e == nil && r.scopes.excused(name, at), e != nil && r.scopes[at.File].broken[name] && e.function() == nil:
		r.Failed = true
		return nil
	case e == nil:
		d := r.Fail(at, source.Undefined, "the %s `%s` is not defined", space, k.spelling(at))
		if len(r.Reported) <= maxSuggestions {
			r.scopes.explainUndefined(d, k, at, r.scopes.names(space, at))
		}
	case r.checkClash(k, at):
		return nil
	}
	return e
}

// checkClash reports the use of a name that has several meanings, and whether this is one.
func (r *resolver) checkClash(k key, at source.Pos) bool {
	meanings := r.scopes.clash(k, at)
	if meanings != nil {
		reportClash(r.Fail(at, source.Import, "%s", ambiguous(k, at)), meanings)
	}
	return meanings != nil
}

// applied resolves the name of a type or constructor, which is given so many
// arguments. Sugar means the built-in one, whatever is in scope.
func (r *resolver) applied(space space, name *string, at source.Pos, args int) {
	e := r.lookup(space, *name, at)
	if e != nil && space == constructors {
		e = cmp.Or(r.constructorNamed(e.spelling(at), args, at), e)
	}
	if e == nil {
		return
	}
	if e.arity != args {
		written := e.spelling(at)
		d := r.Fail(at, source.Type, "the %s `%s` takes %s, but has %d here", space, written, recovery.Count(e.arity, "argument"), args)
		if space == typeNames && args == 0 {
			example := at.Spell(strings.Repeat(" Int", e.arity), "(int"+strings.Repeat(", int", e.arity-1)+")")
			d.Help = fmt.Sprintf("say what it holds, as in `%s%s`", written, example)
		}
	}
	*name = e.unique
}

// declaration resolves the names in d, and reports whether it could.
func (r *resolver) declaration(d surface.Decl) bool {
	defer fault.In(surface.FunctionOf(d))
	r.Function, r.Failed, r.typeParams = surface.FunctionOf(d), false, nil
	switch d := d.(type) {
	case *surface.DataDecl:
		r.declareTypeParams(d.Params)
		for _, c := range d.Constructors {
			r.Failed = r.Failed || r.scopes[d.Pos.File].broken[c.Name.Text]
			r.checkWidth(c.Name.Pos, len(c.Fields), "this constructor has more than %d fields")
			r.types(c.Fields)
		}
	case *surface.AliasDecl:
		r.declareTypeParams(d.Params)
		r.typ(d.Type)
	case *surface.SpecDecl:
		r.spec(d.Spec)
	case *surface.StateDecl:
		r.spec(d.Spec)
		r.typ(d.Type)
	case *surface.Func:
		if r.typ(d.Signature); r.Failed {
			d.Signature = nil
		}
		r.locals.gone, r.locals.carried = r.locals.gone[:0], 0
		r.locals.Within(func() {
			if r.params(d.Params); d.Body != nil {
				r.block(d.Body)
			}
		}, nil)
		if r.Failed {
			recovery.DropBody(d)
		}
	}
	return !r.Failed
}

func (r *resolver) checkWidth(at source.Pos, width int, format string) {
	if width > limits.Width {
		r.Fail(at, source.Limit, format, limits.Width)
	}
}

// join brings into scope what every branch bound. Each case of a nest passes all of it on.
func (r *resolver) join(at source.Pos, branches [][]variable) {
	if r.locals.carried > limits.Carried {
		return
	}
	if r.locals.join(branches); r.locals.carried > limits.Carried {
		r.Fail(at, source.Limit, "more than %d variables outlive the cases of this declaration", limits.Carried).Help = "split it into smaller definitions"
	}
}

func (r *resolver) declareTypeParams(params []surface.Name) {
	if len(params) > 0 {
		r.checkWidth(params[0].Pos, len(params), "this type has more than %d parameters")
	}
	r.typeParams = map[string]bool{}
	for _, p := range params {
		if r.typeParams[p.Text] {
			r.Fail(p.Pos, source.Redefined, "the type variable `%s` is declared twice", capitalised(p.Text, p.Pos))
		}
		r.typeParams[p.Text] = true
	}
}

func (r *resolver) types(ts []surface.TypeExpr) {
	for _, t := range ts {
		r.typ(t)
	}
}

func (r *resolver) typ(t surface.TypeExpr) {
	switch t := t.(type) {
	case *surface.TypeVar:
		switch {
		case r.typeParams[t.Name]:
		case (t.Name == "int" || t.Name == "bool") && t.Pos.Notation() == source.Paper:
			meant := source.Recase(t.Name, unicode.ToUpper)
			d := r.Fail(t.Pos, source.Type, "`%s` would be a type variable; the type is `%s`", t.Name, meant)
			d.Edits = []source.Edit{{Pos: t.Pos, Length: len(t.Name), Text: meant}}
		case r.typeParams != nil:
			d := r.Fail(t.Pos, source.Undefined, "the type variable `%s` is not a parameter of this type", capitalised(t.Name, t.Pos))
			d.Help = t.Pos.Spell("add it before the `=`", "add it in parentheses after the type's name")
		}
	case *surface.TypeApp:
		if !t.Builtin {
			r.applied(typeNames, &t.Name, t.Pos, len(t.Args))
		}
		r.types(t.Args)
	case *surface.TypeArrow:
		r.types(t.Params)
		r.typ(t.Result)
		for _, item := range t.Implicit {
			r.implicit(&item.State)
		}
		if t.Sharing != nil {
			r.sharing(t.Sharing)
		}
	}
}

func (r *resolver) implicit(name *surface.Name) {
	if !r.scopes.isOnlyDeclared(*name) {
		e := r.lookup(values, name.Text, name.Pos)
		if e == nil {
			return
		}
		if e.isState() {
			name.Text = e.unique
			return
		}
	}
	r.Fail(name.Pos, source.State, "`%s` is not a state variable", name.Text).Help = "one is declared as " + name.Pos.Spell("`!name :: Ref T`", "`!name :: ref(t).`")
}

func (r *resolver) sharing(s *surface.Sharing) {
	outerLocals, outerInCondition := r.locals, r.inCondition
	r.locals, r.inCondition = &locals{}, false
	r.params(append(slices.Clip(s.Params), &surface.Param{Name: s.Result}))
	r.inCondition = true
	for _, condition := range []*surface.Block{s.Pre, s.Post} {
		if condition != nil {
			r.block(condition)
		}
	}
	r.locals, r.inCondition = outerLocals, outerInCondition
}

func (r *resolver) params(params []*surface.Param) {
	for _, p := range params {
		r.bind(p.Name.Text, binding{at: p.Name.Pos})
		r.spec(p.Spec)
	}
}

func (r *resolver) spec(s *surface.Spec) {
	if s == nil {
		return
	}
	if s.Kind == surface.NamedSpec && r.scopes.find(key{specs, s.Name}, s.Pos) == nil {
		if c := r.constructorNamed(s.Name, 0, s.Pos); c != nil && c.arity == 0 {
			s.Kind, s.Name = surface.ConstructSpec, c.name
		}
	}
	switch s.Kind {
	case surface.ConstructSpec:
		r.applied(constructors, &s.Name, s.Pos, len(s.Args))
	case surface.NamedSpec:
		r.applied(specs, &s.Name, s.Pos, 0)
	}
	r.typ(s.Type)
	for _, arg := range s.Args {
		r.spec(arg)
	}
}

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
		r.Fail(name.Pos, source.Syntax, "`abstract` cannot be bound").Help = "write `x = abstract`"
	case state == nil:
		r.bind(name.Text, binding{at: name.Pos})
	case n.Stars == 0 && !r.inCondition:
		d := r.Fail(name.Pos, source.State, "`%s` is a state variable, so it cannot be bound like a local one", name.Text)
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
	if old := r.locals.Find(name); old.at.IsValid() && !old.outlived && !r.inCondition {
		d := r.Fail(b.at, source.Redefined, "`%s` is already bound", name)
		d.Notes = []source.Note{{Pos: old.at, Text: "it is bound here"}}
		d.Help = "choose another name; only a cell can change, with `*!p := e`"
	}
	r.locals.Bind(name, b)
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
		r.Fail(n.Pos, source.Syntax, "a binding is a statement, and cannot be part of an expression").Help = "equality is tested with `==`"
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
		r.Failed = true
	default:
		r.undefinedVariable(name)
	}
	return n
}

func (r *resolver) undefinedVariable(name surface.Name) {
	// The name counts as bound from here on, so that its other uses get no message.
	defer r.locals.Bind(name.Text, binding{at: name.Pos, outlived: true})
	if help := paper.ForHaskell(name.Text); help != "" && name.Pos.Notation() == source.Paper {
		r.Fail(name.Pos, source.Syntax, "Pawns has no `%s`", name.Text).Help = help
		return
	}
	if r.scopes.isOnlyDeclared(name) {
		d := r.Fail(name.Pos, source.Undefined, "`%s` has a signature but no definition", name.Text)
		d.Notes = []source.Note{{Pos: r.scopes[name.Pos.File].bare[name.Text], Text: "the signature is here"}}
		d.Help = defineHelp(name)
		return
	}
	if len(r.Reported) > maxSuggestions {
		r.Fail(name.Pos, source.Undefined, "`%s` is not defined", name.Text)
		return
	}
	if at, ok := r.locals.expired(name.Text); ok && !r.Reported[at] {
		d := r.Fail(name.Pos, source.Undefined, "`%s` is not in scope here", name.Text)
		d.Notes = []source.Note{{Pos: at, Text: "it is bound here"}}
		d.Help = "a variable outlives " + name.Pos.Spell("a `case`", "`cases`") + " or `if` only if every branch binds it"
		return
	}
	d := r.Fail(name.Pos, source.Undefined, "`%s` is not defined", name.Text)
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
		for local := range r.locals.Names() {
			if !yield(local) {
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
			r.Failed = true // It may be a constructor that an earlier error lost.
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
	d := r.Fail(at, source.Undefined, "the constructor `%s` exists only in conditions and specs", key{constructors, constructor}.spelling(at))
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
		r.Fail(e.At().Pos, source.Syntax, "a condition cannot contain %s", what).Help = "it describes sharing with `=`, constructors, `*` and " + e.At().Pos.Spell("`case`", "`cases`")
	}
}
