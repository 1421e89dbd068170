package patterns

// The pattern matrix that check-coverage and compile-patterns both take apart
// (after Maranget, "Compiling pattern matching to good decision trees").
// A row lists only the tests it has left, so wildcards cost nothing.

import (
	"slices"

	"pawns/ir/surface"
	"pawns/ir/types"
)

// head is the outermost part of a value: a constructor or, if that is nil, an integer.
type head struct {
	con   *types.Constructor
	value int64
}

// step leads from a value to one of its fields.
type step struct {
	con   *types.Constructor
	index int
}

// place is a part of the value that a case examines.
type place struct {
	parent *place // nil for the whole
	step
	typ    types.Type
	fields map[step]*place
}

func (p *place) field(s step, t types.Type) *place {
	if p.fields[s] == nil {
		p.fields[s] = &place{parent: p, step: s, typ: t, fields: map[step]*place{}}
	}
	return p.fields[s]
}

// test wants a head at a place, and then has further tests for its fields.
type test struct {
	at   *place
	head head
	then []*test
}

// binding is a pattern's variable, and the place that it names or points at.
type binding struct {
	*surface.Pattern
	at *place
}

// alternative is a pattern taken apart.
type alternative struct {
	*surface.Alt
	bindings []binding
	size     int // of the pattern
}

// countedWildcards keeps a very wide pattern with few tests from earning a very large tree.
const countedWildcards = 16

// row is an alternative that may still match, if it passes these tests.
type row struct {
	*alternative
	tests []*test
}

// matrix returns the place of the whole scrutinee, and a row for each alternative.
func (cs constructors) matrix(n *surface.Case) (*place, []row) {
	whole := &place{typ: n.Scrutinee.Info().Type, fields: map[step]*place{}}
	rows := make([]row, len(n.Alts))
	for i, alt := range n.Alts {
		a := &alternative{Alt: alt}
		rows[i] = row{a, cs.tests(a, alt.Pattern, whole)}
	}
	return whole, rows
}

func (cs constructors) tests(a *alternative, p *surface.Pattern, at *place) []*test {
	if p.Kind != surface.AnyPattern || a.size < countedWildcards {
		a.size++
	}
	switch p.Kind {
	case surface.VarPattern, surface.RefPattern:
		if p.Name != "_" {
			a.bindings = append(a.bindings, binding{p, at})
		}
	case surface.IntPattern:
		return []*test{{at: at, head: head{value: p.Value}}}
	case surface.ConPattern:
		t := &test{at: at, head: head{con: cs[p.Name]}}
		for i, arg := range p.Args {
			t.then = append(t.then, cs.tests(a, arg, at.field(step{t.head.con, i}, arg.Type))...)
		}
		return []*test{t}
	}
	return nil
}

// testsPerStep is how many tests are copied in the time that a row takes.
const testsPerStep = 64

// split is what is left of a matrix once the head at one place is known.
type split struct {
	heads  []head // those that some row wants, in order
	given  map[head][]row
	others []row // for any other head
}

// splitAt takes its work from fuel, and stops short if that goes below 0:
// a row that wants no head is repeated for each that another wants.
func splitAt(at *place, rows []row, fuel *int) split {
	s := split{given: map[head][]row{}}
	for _, r := range rows {
		if *fuel -= 1 + len(r.tests)/testsPerStep; *fuel < 0 {
			break
		}
		i := slices.IndexFunc(r.tests, func(t *test) bool { return t.at == at })
		if i < 0 {
			s.others, *fuel = append(s.others, r), *fuel-len(s.heads)
			for _, h := range s.heads {
				s.given[h] = append(s.given[h], r)
			}
			if len(r.tests) == 0 {
				break // it hides every later row
			}
			continue
		}
		t := r.tests[i]
		if _, seen := s.given[t.head]; !seen {
			s.heads, s.given[t.head] = append(s.heads, t.head), slices.Clone(s.others)
			*fuel -= len(s.others)
		}
		s.given[t.head] = append(s.given[t.head], row{r.alternative, slices.Concat(r.tests[:i], t.then, r.tests[i+1:])})
	}
	return s
}

// unwanted returns a head that no row asks for, if the type has one.
func (s split) unwanted() (head, bool) {
	con := s.heads[0].con
	for i := 0; con == nil || i < len(con.Owner.Constructors); i++ {
		h := head{value: int64(i)}
		if con != nil {
			h = head{con: con.Owner.Constructors[i]}
		}
		if _, wanted := s.given[h]; !wanted {
			return h, true
		}
	}
	return head{}, false
}
