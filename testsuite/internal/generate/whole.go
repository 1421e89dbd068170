package generate

import (
	"slices"
	"strings"
)

// whole draws the programs of [Whole]. It knows types only without their clauses, and draws those anew
// wherever it writes a type. A function is made up where a call needs one, and written later.
type whole struct {
	*generator
	field      *typ              // of the constructor Gen, in terms of a
	spellings  map[*typ][]string // the ways in which each function type has been written
	defined    []*definition
	current    int      // a body calls only later definitions, so nothing recurses
	lambdaFree bool     // so that the classic notation can say it
	later      []string // declarations of one line, for the end

	// Percentages: of arrows that name a closure's argument, of pairs of formals in a precondition, and of abstract formals.
	holding, requiring, abstracting int

	hidden  *typ              // the type that "call generic" hides, if the theme has one
	opening func(*whole) bool // the first statement of main, if the theme has one
}

// definition is a function of the program.
type definition struct {
	name    string
	typ     *typ
	clauses *signature // those of its first arrows
	params  int
	copies  string // the function that it renames, if it does
}

func newWhole(g *generator) *whole {
	g.whole = &whole{generator: g, spellings: map[*typ][]string{}, current: -1}
	g.statements, g.expressions = wholeStatements(), wholeExpressions()
	return g.whole
}

func (w *whole) program() {
	w.lambdaFree = w.chance(30)
	// With every kind of clause at once, little would be accepted. So each program does without some.
	rate := func(percent int) int { return pick(w.generator, []int{0, percent}) }
	w.holding, w.requiring, w.abstracting, w.Narrowed = rate(40), rate(30), rate(15), rate(2*w.Narrowed)
	w.field = w.functionOver(w.of("a"))
	produce(w.generator, themes(), func(theme func(*whole)) bool { theme(w); return true })
	if w.chance(w.State) {
		w.declareWholeState()
	}
	w.defineBlock("main", "() -> () implicit rw io", "()", func() {
		w.access = []stateUse{printing()}
		if w.opening != nil {
			w.opening(w)
		}
		if w.chance(50) {
			w.start()
		}
		w.sequence(2 + w.below(2*w.Statements+1))
		w.keepAlive(70)
		w.line("()")
	})
	for w.current++; w.current < len(w.defined); w.current++ {
		w.write(w.defined[w.current])
	}
	w.defineText("ref :: a -> Ref a sharing f x = r post *r = x", "ref x = *p = x; p")
	if w.uses("both") {
		w.defineText("both :: a -> (a, a) sharing f x = r post r = (x, x)", "both x = (x, x)")
	}
	if w.uses("inner") {
		w.defineText("inner :: Ref Knot -> Ref Knot sharing f p = r post r = p", "inner p = case *p of", "    Knot _ q -> q", "    Loop *q -> q", "    _ -> p")
	}
	if w.uses("Gen") {
		w.palette = []*typ{w.of("a")}
		w.defineText("data Gen a = Gen " + w.spell(w.field))
	}
	if w.uses("Knot") {
		w.defineText("data Knot = End | Loop Knot | Knot Int (Ref Knot)")
	}
	for _, text := range w.later {
		w.defineText(text)
	}
}

func (w *whole) uses(name string) bool {
	plain := each(w.out.parts, func(p part) string { return p.plain })
	return slices.ContainsFunc(slices.Concat(w.out.lines, w.later, plain), func(line string) bool {
		return strings.Contains(line, name) || name == "Knot" && (strings.Contains(line, "End") || strings.Contains(line, "Loop"))
	})
}

func (w *whole) declareWholeState() {
	held := pick(w.generator, append([]*typ{w.of("Int"), w.of("Int")}, w.palette...))
	state := variable{name: w.name("s"), typ: w.of("Ref", held)}
	w.defineText("!" + state.name + " :: Ref " + w.spell(held))
	w.states = append(w.states, state)
}

// start calls a function that is meant to initialise the state variable.
func (w *whole) start() bool {
	if len(w.states) == 0 || w.nesting > 0 || slices.ContainsFunc(w.variables, w.isState) {
		return false
	}
	state, argument := w.states[0], w.states[0].typ.args[0]
	result := w.of("()")
	if number := w.of("Int"); w.chance(45) {
		result = pick(w.generator, []*typ{w.functionType(), w.arrow(number, number), w.arrow(number, number)})
	}
	t, use, starter := w.arrow(result, argument), stateUse{state, "wo"}, ""
	if w.chance(60) {
		starter = w.newDefinition(t, &use).name
	} else {
		starter = w.name("v")
		w.simple(starter+" = "+w.literal(t)+" :: ("+w.signatureText(w.clausesOver(t, 1, true, []stateUse{use}))+")", starter+" = "+w.literal(t))
	}
	w.binding("", result, applied(starter, w.expression(argument, 1)))
	if w.variables = append(w.variables, state); w.chance(80) {
		w.binding("", argument, contents(state).name)
	}
	return true
}

// newDefinition makes up a function of which t is an instance. It may be told to use a state variable.
func (w *whole) newDefinition(t *typ, use *stateUse) *definition {
	if use == nil && w.chance(w.Polymorphic) {
		if general := w.generalise(t); w.canMake(general, nil) {
			t = general
		}
	}
	d := &definition{name: w.name("f"), typ: t}
	if d.clauses = w.drawClauses(t, false); use != nil {
		d.clauses = w.clausesOver(t, 1, false, []stateUse{*use})
	}
	if d.params = len(d.clauses.params); w.chance(30) || use != nil && w.chance(60) {
		d.params = 1 + w.below(len(parameterTypes(t)))
	}
	if w.defined = append(w.defined, d); use != nil || !w.chance(5) {
		return d
	}
	w.defined = append(w.defined, &definition{name: w.name("f"), typ: t, clauses: w.drawClauses(t, false), copies: d.name})
	return w.defined[len(w.defined)-1]
}

// generalise puts type variables in place of most occurrences of one or two of the types in t.
func (w *whole) generalise(t *typ) *typ {
	if t.contains((*typ).isVariable) {
		return t
	}
	for _, v := range []*typ{w.of("a"), w.of("b")}[:1+w.below(2)] {
		parts := slices.DeleteFunc(partsOf(t)[1:], func(part *typ) bool { return part.contains((*typ).isVariable) || part.name == "()" })
		if len(parts) == 0 {
			break
		}
		t = w.hide(t, pick(w.generator, parts), v, pick(w.generator, []int{100, 100, 50}))
	}
	return t
}

// hide puts a variable in place of a share of the occurrences of a type in t.
func (w *whole) hide(t, hidden, v *typ, share int) *typ {
	return w.replace(t, func(part *typ) *typ {
		if part == hidden && w.chance(share) {
			return v
		}
		return nil
	})
}

// canMake reports whether a literal of a type needs no value of a type variable but those at hand.
func (w *whole) canMake(t *typ, atHand []*typ) bool {
	switch {
	case t.isVariable():
		return slices.Contains(atHand, t) || slices.Contains(atHand, w.of("Ref", t))
	case t.isFunction():
		return w.canMake(t.args[1], append(atHand, t.args[0]))
	case t.name == "List" || t.name == "Maybe":
		return true
	}
	return !slices.ContainsFunc(t.args, func(arg *typ) bool { return !w.canMake(arg, atHand) })
}

func (w *whole) write(d *definition) {
	outer := w.palette
	defer func() { w.palette = outer }()
	params := parameterTypes(d.typ)
	w.palette = slices.DeleteFunc(partsOf(w.after(d.typ, max(1, d.params))), (*typ).isAtomic)
	w.palette = append(w.palette, params...)
	if w.chance(30) {
		w.palette = append(w.palette, outer...)
	}
	w.declaration(func() {
		if d.copies != "" || d.clauses.pre != "" || len(d.clauses.states) > 0 || w.chance(60) {
			for line := range strings.SplitSeq(d.name+" :: "+w.signatureText(d.clauses), "\n") {
				w.line(line)
			}
		}
		if d.copies != "" {
			w.line("renaming " + d.name + " = " + d.copies)
			return
		}
		w.part(d.name+` = error "given up"`, func() { w.writeBody(d, params[:d.params]) })
	})
}

func (w *whole) writeBody(d *definition, params []*typ) {
	var variables []variable
	head := d.name
	for i, t := range params {
		name := w.name("x")
		head += " " + name
		mayChange := i >= len(d.clauses.params) || len(params) == len(d.clauses.params) && d.clauses.params[i].mutable
		variables = append(variables, variable{name, t, !mayChange})
	}
	w.line(head + " =")
	w.block(func() {
		w.nesting, w.variables, w.access = 0, variables, nil
		for _, use := range d.clauses.states {
			if len(params) != len(d.clauses.params) {
				break
			} else if use.mode == "wo" {
				start := contents(use.variable)
				w.simple(start.name+" = "+w.expression(start.typ, 1), start.name+" = "+w.literal(start.typ))
			}
			if w.access = append(w.access, use); use.name != "io" {
				w.variables = append(w.variables, variable{use.name, use.typ, use.mode == "ro"})
			}
		}
		result := w.after(d.typ, len(params))
		if w.chance(20) {
			w.simple(w.expression(result, w.Nesting), w.literal(result))
			return
		}
		for _, v := range w.variables {
			if w.chance(75) {
				w.putToUse(v)
			}
		}
		w.sequence(w.below(w.Statements + 1))
		value := w.result(result)
		w.keepAlive(30)
		w.simple(value, w.literal(result))
	})
}

// putToUse does with a parameter what its type and clause invite.
func (w *whole) putToUse(v variable) {
	switch {
	case v.typ.isFunction():
		w.callValue(v)
	case !v.fixed && len(w.holders(v.typ)) > 0:
		w.pokeInto(v)
	case v.typ.name == "Gen" || v.typ.contains((*typ).isFunction):
		w.openUp(v)
	}
}

// result draws the value of a body. Often a pair is one new value twice, and a ref is one from inside a parameter.
func (w *whole) result(t *typ) string {
	if t.name == "Pair" && w.chance(50) {
		if t.args[0] == t.args[1] {
			w.binding("", t.args[0], w.expression(t.args[0], w.Nesting))
		} else {
			w.bindLocal("*% = Nil", w.of("Ref", w.of("List", w.of(ofLocal))))
		}
		if v := w.variables[len(w.variables)-1]; w.isInstance(v.typ, t.args[0]) && w.isInstance(v.typ, t.args[1]) {
			return applied("Pair", v.name, v.name)
		}
	} else if t.name == "Ref" && w.chance(50) {
		w.match()
	}
	return w.expression(t, w.Nesting)
}

// keepAlive uses a share of the variables, so that the oracle has watched them until now.
func (w *whole) keepAlive(percent int) {
	for _, v := range w.variables {
		switch {
		case v.name[0] != 'v' || v.typ.isAtomic() || !w.chance(percent):
		case v.typ.isFunction() && w.chance(50):
			w.callValue(v)
		default:
			w.simple("const () "+v.name, "()")
		}
	}
}
