package read

import (
	"slices"

	"pawns/ir/source"
	"pawns/passes/internal/lexical"
)

// locals is the variables in scope at a point of one function.
type locals struct {
	lexical.Scope[binding]
	gone []variable // those that have gone out of scope, oldest first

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

func (l *locals) has(name string) bool { return l.Find(name).at.IsValid() }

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
	count := 0
	l.Within(resolve, func(name string, b binding) { l.gone, count = append(l.gone, variable{name, b}), count+1 })
	return l.gone[len(l.gone)-count:]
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
					l.Bind(v.name, v.binding)
					l.carried++
				}
			}
		}
	}
}
