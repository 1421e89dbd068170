package generate

import (
	"slices"
	"strings"
)

// load is a variable that holds a list of numbers, under some layers.
type load struct {
	name   string
	layers []layer // the innermost first
	isEnd  bool    // the innermost is the ref to the end of a queue
}

// layer is a way to hold a value. In each text, @ is that value and # a number.
type layer struct {
	typ, value string
	pattern    string // takes it apart; if there is none, content is an expression that does
	content    string
	mayMiss    bool   // the pattern
	sharing    string // the value as a condition has it, or "" if a queue cannot go in it
}

func refLayer() layer { return layer{typ: "(Ref @)", value: "(boxed @)", content: "*@"} }

func layers() []layer {
	data := func(typ, value string, mayMiss bool) layer {
		return layer{typ: typ, value: value, pattern: value, mayMiss: mayMiss, sharing: strings.ReplaceAll(value, "#", "_")}
	}
	return []layer{
		data("(@, Int)", "(@, #)", false),
		data("(Int, @)", "(#, @)", false),
		data("(@, [Int])", "(@, [#])", true),
		data("(Maybe @)", "(Just @)", true),
		data("[@]", "[@]", true),
		data("(Either Int @)", "(Right @)", true),
		data("(Box @)", "(Box 3 @ #)", true),
		{typ: "(Twin @)", value: "(Twin @ @)", pattern: "(Twin _ @)", sharing: "(Twin @ @)"},
		{typ: "(Twin @)", value: "(Twin @ @)", pattern: "(Twin @ _)", sharing: "(Twin @ @)"},
		{typ: "(() -> @)", value: `(\_ -> @)`, content: "(@ ())"},
		{typ: "(Int -> @)", value: "(middle # @)", content: "(@ 2)"},
		{typ: "(Array @)", value: "(array_new 2 @)", content: "(array_nth @ 1)"},
		refLayer(),
	}
}

// around puts each layer's text around the innermost.
func (l load) around(innermost string, text func(layer) string) string {
	for _, layer := range l.layers {
		innermost = strings.ReplaceAll(text(layer), "@", innermost)
	}
	return innermost
}

func (l load) typ() string { return l.around("[Int]", func(l layer) string { return l.typ }) }

// condition says how the load shares with back, the end of its queue.
func (l load) condition(back string) string {
	front := l.name + "_front"
	if l.isEnd {
		front, l.layers = back, l.layers[1:]
	}
	holds := l.name + " = " + l.around(front, func(l layer) string { return l.sharing })
	if l.isEnd {
		return holds
	}
	return front + " = Cons _ *" + back + "; " + front + " = *" + back + "; " + holds
}

// wrap puts a layer around l: in place, in the branches of a join, or in a function of its own.
func (s *stage) wrap(m moment, l load) bool {
	outer := pick(s.generator, slices.DeleteFunc(layers(), func(l layer) bool { return s.queue && l.sharing == "" }))
	value := func(held, number string) string {
		return strings.NewReplacer("@", held, "#", number).Replace(outer.value)
	}
	wrapped := l
	wrapped.layers = append(slices.Clip(l.layers), outer)
	switch how := s.below(5); {
	case how == 0:
		wrapped.name = s.bind("x", "if "+m.number+" > "+m.depth+" then "+value(l.name, m.depth)+" else "+value(l.name, m.number))
	case how <= 2 && !s.queue:
		maker := s.name("make")
		s.define([]string{maker + " :: Int -> " + l.typ() + " -> " + wrapped.typ(), maker + " i x ="}, func() {
			s.line("if mod i 7 == 0 then " + applied(maker, "(i + 1)", "x") + " else " + value("x", "i"))
		})
		wrapped.name = s.bind("x", applied(maker, m.depth, l.name))
	default:
		wrapped.name = s.bind("x", value(l.name, m.number))
	}
	s.proceed(m.with(wrapped))
	return true
}

// unwrap takes the outermost layer off l.
func (s *stage) unwrap(m moment, l load) bool {
	if len(l.layers) == 0 {
		return false
	}
	outer, inner := l.layers[len(l.layers)-1], l
	inner.layers = l.layers[:len(l.layers)-1]
	if inner.isEnd = l.isEnd && len(inner.layers) > 0; outer.pattern == "" {
		inner.name = s.bind("x", fill(outer.content, l.name))
		s.proceed(m.with(inner))
		return true
	}
	inner.name = s.name("x")
	s.matchLayer(m.with(inner), l.name, outer, inner.name)
	return true
}

// matchLayer goes on under the pattern of a layer. A number that it binds is kept for later.
func (s *stage) matchLayer(m moment, value string, outer layer, held string) {
	number := s.name("j")
	if strings.Contains(outer.pattern, "#") {
		m = m.keeping(number)
	}
	s.match(value, strings.NewReplacer("@", held, "#", number).Replace(outer.pattern), outer.mayMiss, func() { s.proceed(m) })
}

// useUp takes l a step towards its last use.
func (s *stage) useUp(m moment, l load) {
	if !s.unwrap(m, l) {
		produceAny(s.generator, lastUses(), func(use spaceStep) bool { return use(s, m, l) })
	}
}

func lastUses() []production[spaceStep] {
	return []production[spaceStep]{
		{"read", (*stage).read}, {"read in stages", (*stage).readInStages}, {"overwrite", (*stage).overwrite}, {"shelve", (*stage).shelve},
	}
}

// reading is an expression of type Int that goes through a list.
func (s *stage) reading(m moment, list string) string {
	return strings.NewReplacer("@", list, "#", m.number).Replace(pick(s.generator, []string{
		"(sum @ + #)", "(length @ + #)", "(sum @ / (1 + length @) + #)", "(weigh @ # 2)",
		`(foldl (\total each -> total + each + #) 0 @)`, `(retry 1 (\_ -> sum @ + #))`, `(sum (map (\each -> each + length @) [#, 2]))`,
	}))
}

func (s *stage) read(m moment, l load) bool {
	m.number = s.bind("k", s.reading(m, l.name))
	s.proceed(m)
	return true
}

// readInStages keeps for later a closure that has been made from the list, and does not hold it.
func (s *stage) readInStages(m moment, l load) bool {
	if s.queue {
		return false
	}
	whole := applied("staged", l.name)
	if s.chance(50) {
		whole = s.bind("f", whole)
	}
	s.proceed(m.keeping(applied(s.bind("f", applied(whole, m.number)), m.depth)))
	return true
}

// overwrite keeps for later a ref, an array or a cell in which the list has been replaced.
func (s *stage) overwrite(m moment, l load) bool {
	holder, ref := s.name("holder"), s.name("p")
	rest := func(contents, update, afterwards string) {
		m.number = s.bind("k", s.reading(m, s.bind("x", contents)))
		s.line(update)
		s.proceed(m.keeping(applied("length", afterwards)))
	}
	switch s.below(3) {
	case 0:
		s.line("*" + holder + " = " + l.name)
		rest("*"+holder, "*!"+holder+" := []", "*"+holder)
	case 1:
		s.line(holder + " = array_new 1 " + l.name)
		rest(applied("array_nth", holder, "0"), "array_set !"+holder+" 0 []", applied("array_nth", holder, "0"))
	default:
		s.line(holder + " = Box 1 " + l.name + " " + m.number)
		s.match(holder, "Box _ *"+ref+" _", true, func() { rest("*"+ref, "*!"+ref+" := []", "*"+ref) })
	}
	return true
}

// shelve takes the list through a state variable, which is then overwritten.
func (s *stage) shelve(m moment, l load) bool {
	if s.queue || m.shelved {
		return false
	}
	s.line("!shelve " + l.name)
	m.number, m.shelved = s.bind("k", "!unshelve () + "+m.number), true
	s.proceed(m)
	return true
}
