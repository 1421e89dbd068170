package read

import (
	"slices"

	"pawns/ir/source"
)

// locals is the variables in scope at a point of one function.
type locals struct {
	bound map[string]binding
	trail []variable // what each binding replaced, oldest first
	gone  []variable // those that have gone out of scope, oldest first

	carried int // how many times one has outlived a case
}

type binding struct {
	at source.Pos
	// A pattern's variable outlives a case if every alternative binds it. That is
	// seldom meant, so its name is then free to be bound again.
	fromPattern, outlived bool
}

type variable struct {
	name string
	binding
}

func newLocals() *locals { return &locals{bound: map[string]binding{}} }

// reset forgets every variable, and keeps the memory for the next function.
func (l *locals) reset() {
	for _, v := range l.trail {
		delete(l.bound, v.name)
	}
	l.trail, l.gone, l.carried = l.trail[:0], l.gone[:0], 0
}

func (l *locals) has(name string) bool { return l.bound[name].at.IsValid() }

func (l *locals) add(name string, b binding) {
	l.trail = append(l.trail, variable{name, l.bound[name]})
	l.bound[name] = b
}

// expired returns where a variable that has gone out of scope was last bound.
func (l *locals) expired(name string) (source.Pos, bool) {
	for _, v := range slices.Backward(l.gone) {
		if v.name == name {
			return v.at, true
		}
	}
	return source.Pos{}, false
}

// within runs resolve in a scope of its own, and returns what that bound, newest first.
func (l *locals) within(resolve func()) []variable {
	start := len(l.trail)
	resolve()
	first := len(l.gone)
	for _, old := range slices.Backward(l.trail[start:]) {
		l.gone = append(l.gone, variable{old.name, l.bound[old.name]})
		if old.at.IsValid() {
			l.bound[old.name] = old.binding
		} else {
			delete(l.bound, old.name)
		}
	}
	l.trail = l.trail[:start]
	return l.gone[first:]
}

// join brings into scope the variables that every branch bound.
func (l *locals) join(branches [][]variable) {
	if slices.ContainsFunc(branches, func(made []variable) bool { return len(made) == 0 }) {
		return
	}
	type tally struct {
		binding
		branches int
	}
	tallies := map[string]tally{}
	for i, made := range branches {
		for _, v := range made {
			if t := tallies[v.name]; t.branches == i {
				v.outlived = v.outlived || v.fromPattern || t.outlived
				tallies[v.name] = tally{v.binding, i + 1}
				if i == len(branches)-1 {
					l.add(v.name, v.binding)
				}
			}
		}
	}
}
