package generate

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// A program of this family has little live data, and would have much if a dead value were
// kept. Each of its scenes makes *loads*, hands them about, reads them for the last time,
// and then does something long. In a *descent*, the loads are new lists, and the long thing is
// the same again, one call deeper. In a *queue*, the load is the first cell of a list, and
// the long thing is to lengthen that list through a ref to its end.

// The sizes make one kept load many times larger than all that is live.
const (
	scenesPerProgram = 3
	loadCells        = 120
	descentDepth     = 40
	queueCells       = 4000
)

// Frugal draws a program for testing that no pass keeps dead data alive. It is in the
// manner of [Draw], and needs [Program.Settle] for its marks.
func Frugal(bits Bits) Program {
	g := &generator{Profile: Profile{Weights: spaceWeights()}, bits: bits}
	g.out.lines = strings.Split(spaceHelpers, "\n")
	var calls []string
	for range scenesPerProgram {
		calls = append(calls, g.newStage())
	}
	g.line("main :: () -> () implicit rw io")
	g.line("main () =")
	g.block(func() {
		for _, call := range calls {
			g.simple("!print_int "+call, "()")
		}
		g.line("()")
	})
	return g.out
}

// stage is what the functions of one scene have in common.
type stage struct {
	*generator
	self    string // the first function
	queue   bool
	long    bool // it has straight code that is long enough to be split
	result  answer
	pending []func() // write the functions that have been called
}

// answer is a type that a scene's functions return. In each text, # is a number and @ another answer.
type answer struct {
	typ, empty, digest string
	builds             []string
}

func answers() []answer {
	return []answer{
		{"Int", "0", "@", []string{"(# + @)", "(bit_xor @ #)"}},
		{"[Int]", "[]", "(sum @)", []string{"(# : @)", "(if # > 0 then # : @ else @)"}},
		{"Trail", "Stop", "(trail @)", []string{"(Step # @ #)", "(Turn @ #)", "(if # > 0 then Step 1 @ # else Turn @ 2)"}},
		{"(Int, Int)", "(0, 0)", "(both @)", []string{"(#, both @)", "(case @ of (left, right) -> (right + #, left))"}},
	}
}

// moment is what the code has at one point. It is passed by value, so each branch has its own.
type moment struct {
	depth, number string // variables of type Int
	loads         []load
	spent         []load   // dead, but still in scope
	later         []string // expressions of type Int, which use small values that must outlive the long thing
	back          string   // in a queue, the ref to its end
	shelved       bool     // the function has initialised its state variable
	steps         int      // how many more to take before the loads are read
}

// newStage writes the functions of a scene, and returns an expression of type Int that runs it.
func (g *generator) newStage() string {
	s := &stage{generator: g, self: g.name("scene"), queue: g.chance(35), long: g.chance(8), result: pick(g, answers())}
	m := moment{depth: g.name("n"), number: g.name("k"), steps: 1 + g.below(7)}
	s.define([]string{s.self + " :: Int -> Int -> " + s.result.typ, s.self + " " + m.depth + " " + m.number + " ="}, func() {
		s.line("if " + m.depth + " <= 0 then " + s.result.empty + " else")
		s.block(func() {
			if s.queue {
				s.startQueue(m)
				return
			}
			for range 1 + g.below(3)/2 {
				m = m.with(load{name: s.bind("xs", s.newList(m))})
			}
			s.proceed(m)
		})
	})
	g.declaration(func() {
		for ; len(s.pending) > 0; s.pending = s.pending[1:] {
			s.pending[0]()
		}
	})
	return fill(s.result.digest, applied(s.self, strconv.Itoa(descentDepth), strconv.Itoa(1+g.below(9))))
}

func (s *stage) newList(m moment) string {
	return fmt.Sprintf(pick(s.generator, []string{"(range %s (%[1]s + %d))", "(upto %s (%[1]s + %d))"}), m.depth, loadCells)
}

func (s *stage) startQueue(m moment) {
	first := s.name("first")
	if m.back = s.name("back"); s.chance(30) {
		s.line("*" + first + " = [] :: [Int]")
		s.line(m.back + " = " + first)
		s.proceed(m.with(load{name: first, layers: []layer{refLayer()}, isEnd: true}))
		return
	}
	s.line(first + " = " + pick(s.generator, []string{"[10]", "[" + m.number + "]"}))
	s.match(first, "Cons _ *"+m.back, true, func() { s.proceed(m.with(load{name: first})) })
}

// define has a function written once the one in hand is finished.
func (s *stage) define(head []string, body func()) {
	s.pending = append(s.pending, func() {
		for _, line := range head {
			s.line(line)
		}
		s.block(body)
	})
}

func (s *stage) bind(prefix, value string) string {
	name := s.name(prefix)
	s.line(name + " = " + value)
	return name
}

// match writes a case, with the rest of the function in its first alternative.
func (s *stage) match(value, pattern string, mayMiss bool, rest func()) {
	s.line("case " + value + " of")
	s.line(pattern + " ->")
	if s.block(rest); mayMiss {
		s.line("_ -> " + s.result.empty)
	}
}

// proceed writes the rest of the scene.
func (s *stage) proceed(m moment) {
	if s.long {
		m.number = s.bind("k", s.longSum(m))
	}
	switch {
	case len(m.loads) == 0:
		s.finish(m)
	case m.steps <= 0:
		m, l := m.take(0)
		s.useUp(m, l)
	default:
		m.steps--
		m, l := m.take(s.below(len(m.loads)))
		produceAny(s.generator, spaceSteps(), func(step spaceStep) bool { return step(s, m, l) })
	}
}

// longSum takes about half as many instructions as a block may have.
func (s *stage) longSum(m moment) string {
	var groups []string
	for i := range 10 {
		terms := make([]string, 11+s.below(6))
		for j := range terms {
			terms[j] = fmt.Sprintf("bit_xor %s %d * %s", m.number, 2+20*i+j, m.depth)
		}
		groups = append(groups, "("+strings.Join(terms, " + ")+")")
	}
	return "bit_and 1023 (" + strings.Join(groups, " + ") + ")"
}

// finish does the long thing, with no load left.
func (s *stage) finish(m moment) {
	if s.queue {
		grown := s.bind("k", applied(pick(s.generator, []string{"lengthen", "lengthen", "circulate"}), strconv.Itoa(queueCells), "!"+m.back, m.number))
		m.later = append(slices.Clip(m.later), grown)
		s.conclude(m, s.result.empty)
		return
	}
	deeper := applied(s.self, infix(m.depth, "-", "1"), applied("bit_and", "255", m.number))
	if s.chance(20) {
		deeper = applied("retry", "1", `(\_ -> `+deeper+")")
	}
	s.conclude(m, deeper)
}

// conclude ends a function with an answer that is built on what call gives.
func (s *stage) conclude(m moment, call string) {
	build, number := pick(s.generator, s.result.builds), m.total()
	if s.chance(30) && strings.Count(build, "@") == 1 {
		number = s.bind("k", number) // The call may now go under a constructor.
	} else if call = s.bind("rest", call); s.long {
		number = s.bind("k", s.longSum(m)+" + "+number)
	}
	s.line(strings.NewReplacer("#", number, "@", call).Replace(build))
}

func (m moment) total() string {
	return "(" + strings.Join(append([]string{m.number}, m.later...), " + ") + ")"
}

func (m moment) with(l load) moment {
	m.loads = append(slices.Clip(m.loads), l)
	return m
}

func (m moment) take(i int) (moment, load) {
	l := m.loads[i]
	m.loads, m.spent = slices.Delete(slices.Clone(m.loads), i, i+1), append(slices.Clip(m.spent), l)
	return m, l
}

func (m moment) keeping(expression string) moment {
	m.later = append(slices.Clip(m.later), expression)
	return m
}
