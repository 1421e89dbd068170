package generate

import (
	"slices"
	"strings"
)

// ofLocal names the type variable of a polymorphic local.
const ofLocal = "t"

func (t *typ) isFunction() bool { return t.name == plainArrow }

func (g *generator) arrow(result *typ, params ...*typ) *typ {
	for _, param := range slices.Backward(params) {
		result = g.of(plainArrow, param, result)
	}
	return result
}

func parameterTypes(t *typ) (params []*typ) {
	for ; t.isFunction(); t = t.args[1] {
		params = append(params, t.args[0])
	}
	return params
}

func (g *generator) after(t *typ, arguments int) *typ {
	for range arguments {
		t = t.args[1]
	}
	return t
}

// partsOf lists t and all the types inside it.
func partsOf(t *typ) []*typ {
	parts := []*typ{t}
	for _, arg := range t.args {
		parts = append(parts, partsOf(arg)...)
	}
	return parts
}

func (g *generator) cellTypes() []production[*typ] {
	number := g.of("Int")
	ref, list := g.of("Ref", number), g.of("List", number)
	return []production[*typ]{
		{"Ref Int", ref}, {"Knot", g.of("Knot")}, {"List Int", list}, {"Maybe Int", g.of("Maybe", number)}, {"Array Int", g.of("Array", number)},
		{"two refs", g.of("Pair", ref, ref)}, {"Ref list", g.of("Ref", list)},
		{"two ref lists", g.of("Pair", g.of("Ref", list), g.of("Ref", g.of("List", g.of("String"))))},
	}
}

func (w *whole) cellType() (cells *typ) {
	produce(w.generator, w.cellTypes(), func(t *typ) bool { cells = t; return true })
	return cells
}

func (w *whole) functionOver(cells *typ) *typ {
	unit, number, ref := w.of("()"), w.of("Int"), w.of("Ref", cells)
	return pick(w.generator, []*typ{
		w.arrow(number, unit), w.arrow(cells, unit), w.arrow(cells, unit), w.arrow(unit, cells), w.arrow(cells, cells), w.arrow(unit, ref), w.arrow(ref, ref),
		w.arrow(number, number, unit), w.arrow(number, cells, unit), w.arrow(cells, cells, cells), w.arrow(unit, ref, cells),
	})
}

func (w *whole) functionType() *typ {
	if t, ok := recent(w.generator, w.palette, (*typ).isFunction); ok {
		return t
	}
	return w.functionOver(w.someType())
}

// spell writes a type, with clauses on its arrows: often some that it has had before.
func (w *whole) spell(t *typ) string {
	switch known := w.spellings[t]; {
	case !t.contains((*typ).isFunction):
		return t.text
	case !t.isFunction():
		return applied(t.name, w.spellAll(t.args)...)
	case len(known) >= w.Arrows || len(known) > 0 && w.chance(55):
		return pick(w.generator, known)
	}
	text := "(" + w.signatureText(w.drawClauses(t, true)) + ")"
	if !t.contains((*typ).isVariable) && w.chance(15) {
		alias := w.name("F")
		w.later, text = append(w.later, "type "+alias+" = "+text), alias
	}
	w.spellings[t] = append(w.spellings[t], text)
	return text
}

func (w *whole) spellAll(ts []*typ) (texts []string) {
	for _, t := range ts {
		texts = append(texts, w.spell(t))
	}
	return texts
}

func (w *whole) signatureText(s *signature) string {
	spelled := *s
	spelled.params, spelled.result = slices.Clone(s.params), &typ{text: w.spell(s.result)}
	for i, p := range s.params {
		spelled.params[i].typ = &typ{text: w.spell(p.typ)}
	}
	return spelled.String()
}

// drawClauses draws those of the first arrows of t. Only the type of a value names what a closure holds.
func (w *whole) drawClauses(t *typ, ofValue bool) *signature {
	params := len(parameterTypes(t))
	if params > 1 && w.chance(35) {
		params = 1 + w.below(params-1)
	}
	var uses []stateUse
	for _, state := range w.states {
		if w.chance(35) {
			uses = append(uses, stateUse{state, pick(w.generator, []string{"rw", "rw", "rw", "ro", "ro", "wo"})})
		}
	}
	if w.chance(5) {
		uses = append(uses, printing())
	}
	return w.clausesOver(t, params, ofValue, uses)
}

func (w *whole) clausesOver(t *typ, params int, ofValue bool, uses []stateUse) *signature {
	s := &signature{result: w.after(t, params), states: uses}
	for _, param := range parameterTypes(t)[:params] {
		s.params = append(s.params, w.formal(param))
	}
	if w.chance(w.DefaultSharing) || s.result.isFunction() && w.chance(20) || len(uses) > 0 && w.chance(30) {
		for i := range s.params {
			s.params[i].mutable = false
		}
		return s
	}
	for range 2 {
		// A further name would stand for the next argument, if there is one.
		if ofValue && !s.result.isFunction() && w.chance(w.holding) {
			held := w.formal(w.someType())
			held.spec, s.held = "", append(s.held, held)
		}
	}
	var inputs, outputs []variable
	for _, p := range slices.Concat(s.held, s.params) {
		if v := (variable{name: p.name, typ: p.typ}); !p.typ.isAtomic() {
			if inputs = append(inputs, v); p.mutable {
				outputs = append(outputs, v)
			}
		}
	}
	for _, use := range uses {
		if use.name != "io" {
			if outputs = append(outputs, use.variable); use.mode != "wo" {
				inputs = append(inputs, use.variable)
			}
		}
	}
	if !s.result.isAtomic() {
		outputs = append(outputs, variable{name: "r", typ: s.result})
	}
	s.pre, s.post = w.equations(inputs, inputs, w.requiring), w.equations(outputs, inputs, 55)
	if !ofValue && w.chance(w.Inferred) {
		s.post = "inferred"
	} else if !ofValue && w.chance(15) {
		s.post = w.choiceAfter(s.post, outputs, inputs)
	}
	return s
}

func (w *whole) formal(t *typ) parameter {
	p := parameter{name: w.name("y"), typ: t, mutable: !t.isAtomic() && w.chance(w.Mutable) && (!t.isFunction() || w.chance(2*w.holding))}
	if !p.mutable || !w.chance(w.Narrowed) || len(w.holders(t)) == 0 {
		return p
	}
	c := pick(w.generator, w.holders(t))
	top := c.around(w.below(len(c.fields)), "!", "?")
	deep := strings.TrimPrefix(w.spec(t), "^")
	if deep == "" {
		deep = top
	}
	if p.spec = pick(w.generator, []string{top, top, deep, "(" + top + " / " + deep + ")", "(...(! :: Int))"}); w.chance(15) {
		name := w.name("spec")
		w.later, p.spec = append(w.later, "du_spec "+name+" = "+p.spec), name
	}
	p.spec = "^" + p.spec
	return p
}

// equations relates a share of the pairs of one of these and one of those.
func (w *whole) equations(these, those []variable, percent int) string {
	var all []string
	for _, a := range these {
		for _, b := range those {
			if a.name == b.name || !w.chance(percent) {
				continue
			}
			if text, ok := w.equation(a, b); ok {
				all = append(all, text)
			} else if text, ok := w.equation(b, a); ok {
				all = append(all, text)
			} else if a.typ.isFunction() {
				all = append(all, a.name+" = closure "+b.name)
			}
		}
		if w.chance(w.abstracting) {
			all = append(all, w.abstractPart(a))
		}
	}
	if len(all) == 0 {
		return "nosharing"
	}
	return strings.Join(all, "; ")
}

// abstractPart says that a value is abstract, or its contents, or one of its fields.
func (w *whole) abstractPart(v variable) string {
	holders := w.holders(v.typ)
	switch {
	case v.typ.name == "Ref" && (w.isState(v) || w.chance(70)):
		return contents(v).name + " = abstract"
	case len(holders) == 0 || v.typ.name == "Ref" || w.chance(50):
		return v.name + " = abstract"
	}
	c := pick(w.generator, holders)
	return v.name + " = " + c.around(w.below(len(c.fields)), "abstract", "_")
}

// choiceAfter ends a postcondition with a case on one of the inputs, which takes lines of its own.
func (w *whole) choiceAfter(post string, outputs, inputs []variable) string {
	subject, ok := recent(w.generator, inputs, func(v variable) bool { return len(w.constructors(v.typ)) > 0 })
	if !ok {
		return post
	}
	const indent = "\n        "
	text := indent + "case " + subject.name + " of"
	if post != "nosharing" {
		text = indent + post + text
	}
	for _, c := range w.constructors(subject.typ) {
		var parts []variable
		for _, field := range c.fields {
			part := variable{name: w.name("z"), typ: field}
			if c.name += " "; w.chance(30) {
				c.name, part.typ = c.name+"*", w.of("Ref", field)
			}
			c.name, parts = c.name+part.name, append(parts, part)
		}
		text += indent + c.name + " -> " + w.equations(outputs, parts, 70)
	}
	return text
}
