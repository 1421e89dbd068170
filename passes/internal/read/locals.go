package read

import "pawns/ir/source"

// locals is the variables in scope at a point of one function.
type locals struct {
	bound   map[string]binding
	trail   []shadowed            // how to undo each binding, oldest first
	expired map[string]source.Pos // variables that have gone out of scope
}

type binding struct {
	at source.Pos
	// A pattern's variable outlives a case if every alternative binds it. That is
	// seldom meant, so its name is then free to be bound again.
	fromPattern, outlived bool
}

type shadowed struct {
	name string
	old  binding
}

func newLocals() *locals {
	return &locals{bound: map[string]binding{}, expired: map[string]source.Pos{}}
}

func (l *locals) has(name string) bool { return l.bound[name].at.IsValid() }

func (l *locals) add(name string, b binding) {
	l.trail = append(l.trail, shadowed{name, l.bound[name]})
	l.bound[name] = b
}

// within runs resolve in a scope of its own, and returns what that bound.
func (l *locals) within(resolve func()) map[string]binding {
	start := len(l.trail)
	resolve()
	if len(l.trail) == start {
		return nil
	}
	made := map[string]binding{}
	for i := len(l.trail) - 1; i >= start; i-- {
		name := l.trail[i].name
		if _, later := made[name]; !later {
			made[name] = l.bound[name]
		}
		l.expired[name] = l.bound[name].at
		l.bound[name] = l.trail[i].old
	}
	l.trail = l.trail[:start]
	return made
}

// join brings into scope the variables that every branch bound.
func (l *locals) join(branches []map[string]binding) {
	for name, b := range branches[0] {
		everywhere := true
		for _, branch := range branches {
			other, ok := branch[name]
			if everywhere = ok; !ok {
				break
			}
			b.outlived = b.outlived || other.fromPattern || other.outlived
		}
		if everywhere {
			l.add(name, b)
		}
	}
}
