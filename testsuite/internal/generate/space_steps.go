package generate

import (
	"slices"
	"strings"
)

// spaceStep does something with a load that it has been handed, and writes the rest of the scene.
type spaceStep func(*stage, moment, load) bool

func spaceSteps() []production[spaceStep] {
	return []production[spaceStep]{
		{"wrap", (*stage).wrap}, {"unwrap", (*stage).unwrap}, {"rebuild list", (*stage).rebuild}, {"glance", (*stage).glance},
		{"peek", (*stage).peek}, {"small cell", (*stage).smallCell}, {"hand over", (*stage).handOver}, {"enclose", (*stage).enclose},
	}
}

func spaceWeights() map[string]int {
	return map[string]int{
		"wrap": 10, "unwrap": 4, "rebuild list": 3, "glance": 2, "peek": 5, "small cell": 2, "hand over": 9, "enclose": 4,
		"read": 8, "read in stages": 2, "overwrite": 3, "shelve": 1,
	}
}

// rebuild gives the load a new name, and if it is a list, perhaps new cells.
func (s *stage) rebuild(m moment, l load) bool {
	if s.queue {
		return false
	}
	ways := []string{"delay 2 @", "id @", "fst (@, #)"}
	if len(l.layers) == 0 {
		ways = append(ways, "reverse @", `map (\each -> each + #) @`, `filter (\each -> each /= #) @`, "append @ [#]", "# : @", "foldr Cons [#] @")
	}
	l.name = s.bind("x", strings.NewReplacer("@", l.name, "#", m.number).Replace(pick(s.generator, ways)))
	s.proceed(m.with(l))
	return true
}

// glance reads a list that is needed again, or keeps for later an expression that has just been computed.
func (s *stage) glance(m moment, l load) bool {
	if len(l.layers) == 0 && s.chance(50) {
		m.number = s.bind("k", s.reading(m, l.name))
	} else {
		again := applied("length", s.newList(m))
		m = m.keeping(again)
		m.number = s.bind("k", again+" + "+m.number)
	}
	s.proceed(m.with(l))
	return true
}

// peek matches the load and goes on with all of it, so its first cell is known, and may be reused once it is dead.
func (s *stage) peek(m moment, l load) bool {
	outer := layer{pattern: "(# : _)", mayMiss: true}
	if len(l.layers) > 0 {
		outer = l.layers[len(l.layers)-1]
	}
	if outer.pattern == "" || l.isEnd {
		return false
	}
	s.matchLayer(m.with(l), l.name, outer, "_")
	return true
}

// smallCell builds something that outlives the load, and may take a cell that has held it.
func (s *stage) smallCell(m moment, l load) bool {
	cell := pick(s.generator, [][2]string{{"(#, 1)", "both"}, {"[#]", "sum"}, {"Step # Stop 1", "trail"}, {"weigh [#] 2", "give 1 3"}})
	name := s.bind("small", strings.ReplaceAll(cell[0], "#", m.number))
	s.proceed(m.with(l).keeping(applied(cell[1], name)))
	return true
}

// enclose writes the rest of the scene as a lambda, which captures the other loads and may be given l.
func (s *stage) enclose(m moment, l load) bool {
	if s.queue {
		return false
	}
	inner, f := m.inCallee(), s.name("f")
	call := pick(s.generator, []string{applied(f, "()"), applied("retry", "1", f)})
	if given := l.name; s.chance(50) {
		l.name, call = s.name("x"), strings.NewReplacer("@", given, "#", f, "?", s.result.empty).Replace(pick(s.generator, []string{
			"(# @)", "(give 1 @ #)", "(final ? (map # (delay 1 [@])))", `(foldl (\_ each -> # each) ? (delay 1 [@]))`,
			"(final ? (map (whenever ? #) (delay 1 [Nothing, Nothing, Just @])))",
		}))
		s.line(f + ` = \` + l.name + " ->")
	} else {
		s.line(f + ` = \_ ->`)
	}
	inner.shelved = true // A lambda cannot start a state variable.
	s.block(func() { s.proceed(inner.with(l)) })
	s.conclude(m, call)
	return true
}

// inCallee is m as a function that it calls finds it. What is kept for later stays with the caller.
func (m moment) inCallee() moment {
	m.later, m.spent, m.shelved = nil, nil, false
	return m
}

// passed is a parameter of a function that takes over a scene.
type passed struct{ name, typ, argument string }

// handOver writes the rest of the scene as a new function. That may have many parameters, one that
// it never reads, and a loop before it goes on.
func (s *stage) handOver(m moment, l load) bool {
	dead, isTail := pick(s.generator, m.spent), s.chance(40)
	if m = m.with(l); isTail && len(m.later) > 0 {
		m.number = s.bind("k", m.total())
	}
	inner, name, rounds := m.inCallee(), s.name("go"), s.name("i")
	params := []passed{{rounds, "Int", "2"}, {m.depth, "Int", m.depth}, {m.number, "Int", m.number}}
	for range pick(s.generator, []int{0, 0, 1, 4, 7}) {
		params = append(params, passed{s.name("a"), "Int", m.depth})
		inner = inner.keeping(params[len(params)-1].name)
	}
	loads := m.loads
	if !s.queue && dead.name != l.name && !slices.ContainsFunc(loads, func(l load) bool { return l.name == dead.name }) && s.chance(25) {
		loads = append(slices.Clip(loads), dead)
	}
	for _, l := range loads {
		params = slices.Insert(params, max(s.below(len(params)+1), s.below(len(params)+1)), passed{l.name, l.typ(), l.name})
	}
	if s.queue {
		params = append(params, passed{m.back, "(Ref [Int])", m.back})
	}
	var types, names, arguments, again []string
	for _, p := range params {
		mark := ""
		if s.queue && p.typ != "Int" {
			mark = "!"
		}
		types, names, arguments = append(types, p.typ), append(names, mark+p.name), append(arguments, mark+p.argument)
		if again = append(again, mark+p.name); p.name == rounds {
			again[len(again)-1] = infix(rounds, "-", "1")
		}
	}
	head := []string{name + " :: " + strings.Join(append(types, s.result.typ), " -> ")}
	if s.queue {
		var conditions []string
		for _, l := range loads {
			conditions = append(conditions, l.condition(m.back))
		}
		head = append(head, "    sharing "+name+" "+strings.Join(names, " ")+" = _", "    pre "+strings.Join(conditions, "; "))
	}
	s.define(append(head, name+" "+strings.Join(names, " ")+" ="), func() {
		if s.chance(50) {
			s.proceed(inner)
			return
		}
		s.line("if " + rounds + " > 0 then " + applied(name, again...) + " else")
		s.block(func() { s.proceed(inner) })
	})
	if call := s.callInStages(name, arguments); isTail {
		s.line(call)
	} else {
		s.conclude(m, call)
	}
	return true
}

// callInStages may give a function its first arguments in partial applications, known or unknown to the optimiser.
func (s *stage) callInStages(function string, arguments []string) string {
	for !s.queue && len(arguments) > 1 && s.chance(35) {
		first := 1 + s.below(len(arguments)-1)
		partial := applied(function, arguments[:first]...)
		function, arguments = s.bind("f", pick(s.generator, []string{partial, applied("delay", "1", partial)})), arguments[first:]
	}
	return applied(function, arguments...)
}
