package generate

import (
	"slices"
	"strconv"
	"strings"
)

func wholeStatements() []production[statementRule] {
	own := func(rule func(*whole) bool) statementRule { return func(g *generator) bool { return rule(g.whole) } }
	return []production[statementRule]{
		{"bind", (*generator).bind},
		{"allocate", (*generator).allocate},
		{"assign", own((*whole).assign)},
		{"set element", (*generator).setElement},
		{"match", (*generator).match},
		{"if", (*generator).conditional},
		{"poke", own((*whole).poke)},
		{"open", own((*whole).open)},
		{"exercise", own((*whole).exercise)},
		{"bind function", own((*whole).bindFunction)},
		{"either closure", own((*whole).eitherClosure)},
		{"call generic", own((*whole).callGeneric)},
		{"call new", own((*whole).callNew)},
		{"bind polymorphic", own((*whole).bindPolymorphic)},
		{"derive", own((*whole).derive)},
		{"cast", own((*whole).cast)},
		{"start state", own((*whole).start)},
		{"print", own((*whole).print)},
	}
}

func wholeExpressions() []production[expressionRule] {
	own := func(rule func(*whole, *typ, int) (string, bool)) expressionRule {
		return func(g *generator, t *typ, depth int) (string, bool) { return rule(g.whole, t, depth) }
	}
	return []production[expressionRule]{
		{"literal", func(g *generator, t *typ, _ int) (string, bool) { return g.literal(t), true }},
		{"variable", own((*whole).use)},
		{"dereference", own((*whole).dereference)},
		{"construct", (*generator).construct},
		{"element", (*generator).element},
		{"element ref", (*generator).elementRef},
		{"abstract", (*generator).abstract},
		{"apply", own((*whole).apply)},
		{"new function", own((*whole).newFunction)},
		{"old function", own((*whole).oldFunction)},
		{"lambda", own((*whole).lambda)},
		{"choice", own((*whole).choice)},
		{"ascription", own((*whole).ascription)},
		{"inner ref", own((*whole).innerRef)},
		{"twice", own((*whole).twice)},
		{"sugar", own((*whole).sugar)},
	}
}

// literalOfDepth leaves out the types that would give a function the default sharing.
func (w *whole) literalOfDepth(t *typ, depth int) string {
	switch constructors := w.constructors(t); {
	case t.name == "Int":
		return strconv.Itoa(w.below(100))
	case t.name == "String":
		return `"text"`
	case t.name == "()":
		return "()"
	case t.isVariable():
		return w.witness(t)
	case t.isFunction() && w.lambdaFree:
		return applied("const", w.literalOfDepth(t.args[1], 1))
	case t.isFunction():
		outer := w.scope
		defer func() { w.scope = outer }()
		params := parameterTypes(t)
		return w.lambdaHead(params) + w.literalOfDepth(w.after(t, len(params)), 1) + ")"
	case len(constructors) > 1 && (depth <= 0 || w.chance(10) || t.contains((*typ).isVariable) && w.witness(t.args[0])[0] == '('):
		return constructors[0].name
	}
	text, _ := w.build(t, func(field *typ) string { return w.literalOfDepth(field, depth-1) }, true)
	return text
}

// witness finds a value of a type that code cannot make. With none, the run ends there.
func (w *whole) witness(t *typ) string {
	for _, v := range slices.Backward(w.variables) {
		if v.typ == t {
			return v.name
		} else if v.typ == w.of("Ref", t) {
			return contents(v).name
		}
	}
	return `(error "no such value")`
}

// isInstance reports whether a variable can have the type t. Those of the signature stay as they are.
func (w *whole) isInstance(general, t *typ) bool {
	return general == t || bindings{w.of("a"): w.of("a"), w.of("b"): w.of("b")}.match(general, t)
}

// some returns an instance of the type of a polymorphic local.
func (w *whole) some(t *typ) *typ {
	instance := bindings{w.of(ofLocal): pick(w.generator, []*typ{w.of("Int"), w.of("Int"), w.of("Int"), w.of("String"), w.of("String"), w.someType()})}
	return w.replace(t, func(part *typ) *typ { return instance[part] })
}

func (w *whole) use(t *typ, _ int) (string, bool) {
	v, ok := w.variable(func(v variable) bool { return w.isInstance(v.typ, t) })
	return v.name, ok
}

func (w *whole) dereference(t *typ, depth int) (string, bool) {
	name, ok := w.use(w.of("Ref", t), depth)
	return "*" + name, ok
}

func (w *whole) arguments(params []*typ, depth int) (args []string) {
	for _, param := range params {
		args = append(args, w.expression(param, depth-1))
	}
	return args
}

func called(function string, args []string) string {
	if len(args) == 0 {
		return function
	}
	return applied(function, args...)
}

// yielding finds after how many arguments, at least so many, a function gives a t, and returns their types.
func (w *whole) yielding(function, t *typ, least int, rigid bindings) ([]*typ, bool) {
	params := parameterTypes(function)
	for given := least; given <= len(params); given++ {
		b := bindings{}
		for v, is := range rigid {
			b[v] = is
		}
		if !b.match(w.after(function, given), t) {
			continue
		}
		for i, param := range params[:given] {
			params[i] = w.replace(param, func(v *typ) *typ {
				if v.isVariable() && b[v] == nil {
					b[v] = w.someType()
				}
				return b[v]
			})
		}
		return params[:given], true
	}
	return nil, false
}

func (w *whole) apply(t *typ, depth int) (string, bool) {
	f, ok := w.variable(func(v variable) bool { return v.typ.isFunction() })
	if !ok || depth <= 0 {
		return "", false
	}
	params, ok := w.yielding(f.typ, t, 1, bindings{w.of("a"): w.of("a"), w.of("b"): w.of("b")})
	return called(f.name, w.arguments(params, depth)), ok
}

func (w *whole) oldFunction(t *typ, depth int) (string, bool) {
	if w.current+1 >= len(w.defined) || depth < 0 {
		return "", false
	}
	d := pick(w.generator, w.defined[w.current+1:])
	params, ok := w.yielding(d.typ, t, 0, nil)
	return called(d.name, w.arguments(params, depth)), ok
}

// newFunction calls a function that is made up for the purpose, or gives it just its first arguments.
func (w *whole) newFunction(t *typ, depth int) (string, bool) {
	if len(w.defined) >= w.Functions || depth <= 0 && !t.isFunction() || depth < 0 {
		return "", false
	}
	var params []*typ
	for range 1 + w.below(2) {
		params = append(params, w.argumentType())
	}
	if t.isFunction() && w.chance(50) {
		params = params[1:]
	}
	return w.callOfNew(t, params, depth), true
}

func (w *whole) callOfNew(result *typ, params []*typ, depth int) string {
	d := w.newDefinition(w.arrow(result, params...), nil)
	return called(d.name, w.arguments(params, depth))
}

// argumentType is mostly that of a variable in scope.
func (w *whole) argumentType() *typ {
	if v, ok := w.variable(func(v variable) bool { return !v.typ.isAtomic() }); ok && w.chance(50) {
		return w.some(v.typ)
	}
	return pick(w.generator, []*typ{w.of("Int"), w.of("Ref", w.of("Int")), w.someType(), w.someType()})
}

// lambdaHead opens a lambda, and brings its parameters into scope.
func (w *whole) lambdaHead(params []*typ) string {
	text := `(\`
	for _, param := range params {
		name := w.name("x")
		w.variables, text = append(slices.Clip(w.variables), variable{name: name, typ: param}), text+name+" "
	}
	return text + "-> "
}

func (w *whole) lambda(t *typ, depth int) (string, bool) {
	if !t.isFunction() || w.lambdaFree || depth < 0 {
		return "", false
	}
	outer, params := w.scope, parameterTypes(t)
	defer func() { w.scope = outer }()
	w.variables = slices.DeleteFunc(slices.Clone(w.variables), func(v variable) bool { return w.isState(v) && w.chance(80) })
	if w.chance(25) {
		params = params[:1+w.below(len(params))]
	}
	text := w.lambdaHead(params)
	if ref, ok := w.variable(func(v variable) bool { return v.typ.name == "Ref" }); ok && w.chance(45) {
		if inner, ok := w.innerRef(ref.typ, 1); ok && w.chance(50) {
			ref.name = inner
		}
		text += contents(ref).name + " := " + w.expression(w.some(ref.typ.args[0]), 0) + "; "
	}
	return text + w.expression(w.after(t, len(params)), depth-1) + ")", true
}

func (w *whole) choice(t *typ, depth int) (string, bool) {
	if depth <= 0 || t.isAtomic() {
		return "", false
	}
	test := pick(w.generator, []string{"True", "False", "False", "1 < 2 && 3 < 2"})
	return "(if " + test + " then " + w.expression(t, depth-1) + " else " + w.expression(t, depth-1) + ")", true
}

func (w *whole) ascription(t *typ, depth int) (string, bool) {
	if depth <= 0 || t.isAtomic() {
		return "", false
	}
	return "(" + w.expression(t, depth-1) + " :: " + w.spell(t) + ")", true
}

// innerRef finds a cell inside what a ref points at.
func (w *whole) innerRef(t *typ, depth int) (string, bool) {
	if t != w.of("Ref", w.of("Knot")) {
		return "", false
	}
	name, ok := w.use(t, depth)
	return applied("inner", name), ok
}

func (w *whole) twice(t *typ, depth int) (string, bool) {
	if t.name != "Pair" || t.args[0] != t.args[1] {
		return "", false
	}
	return applied("both", w.expression(t.args[0], depth-1)), true
}

func (w *whole) sugar(t *typ, depth int) (string, bool) {
	part := func(t *typ) string { return w.expression(t, depth-1) }
	switch {
	case depth <= 0:
	case t.name == "Int":
		return pick(w.generator, []string{"(-", "(1 + ", "((+) 2 "}) + "(" + part(t) + "))", true
	case t.name == "Pair":
		return "(" + part(t.args[0]) + ", " + part(t.args[1]) + ")", true
	case t.name == "List":
		return "[" + part(t.args[0]) + ", " + part(t.args[0]) + "]", true
	}
	return "", false
}

func (w *whole) assign() bool {
	ref, ok := w.target("Ref")
	if ok && w.chance(50) { // The oldest is the likeliest to have aliases.
		ref = w.variables[slices.IndexFunc(w.variables, func(v variable) bool { return v.typ.name == "Ref" && v.fixed == ref.fixed })]
	}
	if ok {
		w.update(contents(ref).name + " := " + w.expression(w.some(ref.typ.args[0]), w.Nesting))
	}
	return ok
}

// inside writes cases that lead some way into a value, and then what use writes with the part that they reach.
func (w *whole) inside(v variable, wantsRef bool, use func(variable)) {
	for v.typ.name == "Ref" && w.constructors(v.typ.args[0]) != nil && (!wantsRef || w.chance(60)) {
		v = contents(v)
	}
	if w.constructors(v.typ) == nil || w.indent > 3 {
		use(v)
		return
	}
	c := pick(w.generator, w.holders(v.typ))
	i, part := w.below(len(c.fields)), variable{name: w.name("v")}
	pattern := part.name
	if part.typ = c.fields[i]; wantsRef && (part.typ.name != "Ref" || w.chance(30)) {
		pattern, part.typ = "*"+part.name, w.of("Ref", part.typ)
	}
	w.line("case " + v.name + " of")
	w.line(c.around(i, pattern, "_") + " ->")
	w.block(func() {
		w.declare(part.name, part.typ)
		w.inside(part, wantsRef, use)
		w.line("()")
	})
	if len(w.constructors(v.typ)) > 1 {
		w.line("_ -> ()")
	}
}

// poke updates a cell somewhere in a variable.
func (w *whole) poke() bool {
	daring := w.chance(10)
	v, ok := w.variable(func(v variable) bool { return len(w.holders(v.typ)) > 0 && (daring || !v.fixed) })
	if ok {
		w.pokeInto(v)
	}
	return ok
}

func (w *whole) pokeInto(v variable) {
	v.typ = w.some(v.typ)
	w.part("()", func() {
		w.inside(v, true, func(ref variable) {
			if ref.typ.name == "Ref" {
				w.simple(contents(ref).name+" := "+w.expression(ref.typ.args[0], 1), "()")
			}
		})
	})
}

// open takes a part out of a variable, and works with that: first of all, it calls a function.
func (w *whole) open() bool {
	v, ok := w.variable(func(v variable) bool { return len(w.holders(v.typ)) > 0 && v.typ.name != "Array" })
	if ok = ok && w.nesting < w.Nesting; ok {
		w.openUp(v)
	}
	return ok
}

func (w *whole) openUp(v variable) {
	v.typ = w.some(v.typ)
	defer func(outer []variable) { w.variables = outer }(w.variables)
	w.part("()", func() {
		w.inside(v, false, func(part variable) {
			if part.typ.name == "Ref" {
				part = contents(part)
			}
			if part.name[0] == '*' {
				w.binding("", part.typ, part.name)
				part = w.variables[len(w.variables)-1]
			}
			if part.typ.isFunction() {
				w.callValue(part)
			}
			w.sequence(w.below(2))
			w.keepAlive(20)
		})
	})
}

func (w *whole) exercise() bool {
	f, ok := w.variable(func(v variable) bool { return v.typ.isFunction() })
	if ok {
		w.callValue(f)
	}
	return ok
}

// callValue gives a function value some arguments, and now and then the same ones again.
func (w *whole) callValue(f variable) {
	t := w.some(f.typ)
	params := parameterTypes(t)
	if w.chance(35) {
		params = params[:1+w.below(len(params))]
	}
	for _, param := range params { // A ref that nothing else knows shows little.
		if _, ok := w.use(param, 0); !ok && param.name == "Ref" {
			w.binding("*", param.args[0], w.expression(param.args[0], w.Nesting))
		}
	}
	call, result := called(f.name, w.arguments(params, w.Nesting)), w.after(t, len(params))
	for range 1 + w.below(2) {
		w.binding("", result, call)
	}
	if result.isFunction() && w.chance(70) {
		w.callValue(w.variables[len(w.variables)-1])
	}
}

func (w *whole) bindFunction() bool {
	t := w.functionType()
	w.binding("", t, w.expression(t, w.Nesting))
	return true
}

// named binds a new variable to a value of a type, so that the value can be watched.
func (w *whole) named(t *typ) string {
	w.binding("", t, w.expression(t, w.Nesting))
	return w.variables[len(w.variables)-1].name
}

// eitherClosure joins two closures that hold values of different types, and calls the result.
func (w *whole) eitherClosure() bool {
	if len(w.defined) >= w.Functions-1 {
		return false
	}
	t := w.functionType()
	var closures []string
	for range 2 {
		held := pick(w.generator, []*typ{w.of("Int"), w.of("Ref", w.of("Int")), w.palette[0]})
		argument := w.named(held)
		closures = append(closures, applied(w.newDefinition(w.arrow(t, held), nil).name, argument))
	}
	w.binding("", t, "(if False then "+closures[0]+" else "+closures[1]+")")
	w.callValue(w.variables[len(w.variables)-1])
	return true
}

// callGeneric passes a value of each type of the palette to a function that does not know the theme's type.
func (w *whole) callGeneric() bool {
	if w.hidden == nil || w.current >= 0 || len(w.defined) >= w.Functions-1 {
		return false
	}
	params, result := []*typ{w.palette[1], w.palette[0]}, w.of("()")
	// If the theme's type is only a part of the data, other such parts may stay, and be alike it.
	general := w.of("a")
	if w.hidden != params[1] {
		general = w.hide(params[1], w.hidden, general, 50)
	}
	general = w.replace(w.arrow(result, params...), func(t *typ) *typ { return bindings{params[1]: general}[t] })
	d := w.newDefinition(general, nil)
	w.binding("", result, applied(d.name, w.expression(params[0], w.Nesting), w.named(params[1])))
	return true
}

// callNew passes values of the palette to a new function.
func (w *whole) callNew() bool {
	if len(w.defined) >= w.Functions {
		return false
	}
	params := []*typ{pick(w.generator, w.palette), w.argumentType()}[:1+w.below(2)]
	result := pick(w.generator, []*typ{w.of("()"), pick(w.generator, w.palette), pick(w.generator, w.palette)})
	w.binding("", result, w.callOfNew(result, params, w.Nesting))
	return true
}

func (w *whole) bindLocal(text string, t *typ) {
	name := w.name("v")
	w.simple(strings.Replace(text, "%", name, 1), name+` = error "given up"`)
	w.declare(name, t)
}

// bindPolymorphic makes a cell whose type has a variable.
func (w *whole) bindPolymorphic() bool {
	list := w.of("List", w.of(ofLocal))
	if w.chance(75) {
		w.bindLocal("*% = Nil", w.of("Ref", list))
	} else {
		w.bindLocal("% = Just Nil", w.of("Maybe", list))
	}
	return true
}

func (w *whole) polymorphic() (variable, bool) {
	return w.variable(func(v variable) bool { return v.typ.contains(func(t *typ) bool { return t.name == ofLocal }) })
}

// derive binds another polymorphic local to something that holds the cells of one.
func (w *whole) derive() bool {
	v, ok := w.polymorphic()
	if !ok {
		return false
	}
	if v.typ.name == "Ref" && w.chance(50) {
		v = contents(v)
	}
	switch kind := w.below(4); {
	case kind == 0:
		w.bindLocal("% = "+v.name, v.typ)
	case kind == 1:
		w.bindLocal("% = Pair "+v.name+" "+v.name, w.of("Pair", v.typ, v.typ))
	case kind == 2 || w.lambdaFree:
		w.bindLocal("% = const "+v.name, w.arrow(v.typ, w.of("()")))
	default:
		w.bindLocal(`% = \_ -> `+v.name, w.arrow(v.typ, w.of("()")))
	}
	return true
}

// cast gives a name to an instance of a polymorphic local, or else to a value with other contracts.
func (w *whole) cast() bool {
	v, ok := w.polymorphic()
	if !ok {
		v, ok = w.variable(func(v variable) bool { return v.typ.contains((*typ).isFunction) })
	}
	if !ok {
		return false
	}
	t := w.some(v.typ)
	text := t.text // with the default sharing, which most polymorphic closures have
	if t == v.typ || w.chance(25) {
		text = w.spell(t)
	}
	if cast := "(" + v.name + " :: " + text + ")"; w.chance(30) {
		w.simple("const () "+cast, "()")
	} else {
		w.binding("", t, cast)
	}
	return true
}

func (w *whole) print() bool {
	if !slices.ContainsFunc(w.access, func(use stateUse) bool { return use.name == "io" }) && w.chance(80) {
		return false
	}
	w.simple("!print_int "+w.expression(w.of("Int"), w.Nesting), "()")
	return true
}
