// Package analysis keeps what is known of a program in Core while passes change it. It has the
// [Manager] of results, the basic analyses, and the [Solver] on which a new one can be built.
package analysis

import (
	"fmt"
	"maps"
	"reflect"
	"slices"

	"pawns/ir/core"
)

// Key names an analysis whose result is a T.
type Key[T any] struct {
	Name string
	// Compute analyses m.Program(), and may Get other results. It must not change the program.
	Compute func(m *Manager) (T, error)
	// Same reports whether a result that was kept says what a fresh one does; nil for reflect.DeepEqual.
	Same func(kept, fresh T) bool
}

// All stands for the name of every analysis. A pass that changes nothing preserves it.
const All = "all"

// Manager computes each result when it is first asked for, and keeps it until a pass fails to preserve it.
type Manager struct {
	program   *core.Program
	results   map[string]kept
	computing []string
}

// kept is a result of any type.
type kept interface {
	// holds compares it with the one that another manager computes.
	holds(fresh *Manager) (bool, error)
}

type result[T any] struct {
	key   Key[T]
	value T
}

// NewManager returns a manager that knows nothing yet.
func NewManager(p *core.Program) *Manager { return &Manager{program: p, results: map[string]kept{}} }

// Program returns the program that the results describe.
func (m *Manager) Program() *core.Program { return m.program }

// Get returns the result of an analysis for the program as it now is. Callers must not change it.
func Get[T any](m *Manager, key Key[T]) (T, error) {
	var none T
	if known, ok := m.results[key.Name].(result[T]); ok {
		return known.value, nil
	}
	switch {
	case m.results[key.Name] != nil:
		return none, fmt.Errorf("two analyses are called %q", key.Name)
	case m.program == nil:
		return none, fmt.Errorf("the analysis %s needs Core, which flatten makes", key.Name)
	case slices.Contains(m.computing, key.Name):
		return none, fmt.Errorf("the analysis %s needs its own result", key.Name)
	}
	m.computing = append(m.computing, key.Name)
	defer func() { m.computing = m.computing[:len(m.computing)-1] }()
	value, err := key.Compute(m)
	if err != nil {
		return none, err
	}
	m.results[key.Name] = result[T]{key, value}
	return value, nil
}

// Keep drops every result but those named. It follows a change to the program.
func (m *Manager) Keep(names ...string) {
	if !slices.Contains(names, All) {
		maps.DeleteFunc(m.results, func(name string, _ kept) bool { return !slices.Contains(names, name) })
	}
}

// Verify computes anew each result that is kept, and names the first that has gone stale.
func (m *Manager) Verify() error {
	fresh := NewManager(m.program)
	for _, name := range slices.Sorted(maps.Keys(m.results)) {
		if holds, err := m.results[name].holds(fresh); err != nil {
			return err
		} else if !holds {
			return fmt.Errorf("it claims to preserve the analysis %s, whose result it has changed", name)
		}
	}
	return nil
}

func (r result[T]) holds(fresh *Manager) (same bool, _ error) {
	value, err := Get(fresh, r.key)
	if err != nil || r.key.Same == nil {
		return reflect.DeepEqual(r.value, value), err
	}
	defer func() { _ = recover() }() // A stale result may not even be readable.
	return r.key.Same(r.value, value), nil
}
