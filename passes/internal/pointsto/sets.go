package pointsto

import (
	"golang.org/x/tools/container/intsets"

	"pawns/ir/core"
	"pawns/ir/types"
	"pawns/passes/sharing"
)

// Layout implements sharing.Result, as do Marks and Sets.
func (a *Analysis) Layout(t types.Type) sharing.Layout { return a.layout(t) }

// Marks returns none, since only annotated Core needs any.
func (a *Analysis) Marks(*core.Func) []sharing.Mark { return nil }

// Sets needs to assume nothing, since it has seen every call.
func (a *Analysis) Sets(f *core.Func, _ ...[2]sharing.Place) map[sharing.Point]*sharing.Set {
	return sharing.Relation(func(_ *core.Func, _ sharing.Point, x, y sharing.Place) bool {
		return mayMeet(a.components(x.Var)[x.Component], a.components(y.Var)[y.Component])
	}).Sets(f, a.layout)
}

// components returns the words in each component of v, or nil if the analysis has not seen v.
func (a *Analysis) components(v *core.Var) map[string]*intsets.Sparse {
	if a.vars[v] == nil || a.reached[v] != nil {
		return a.reached[v]
	}
	layout := a.layout(v.Type)
	names := layout.Components()
	w := &walk{Analysis: a, layout: layout, words: make([]intsets.Sparse, len(names)), seen: make([]intsets.Sparse, 1+len(names))}
	w.values(a.vars[v], sharing.Whole)
	a.reached[v] = map[string]*intsets.Sparse{}
	for i, name := range names {
		if a.reached[v][name] = &w.words[i]; w.seesOutside {
			w.words[i].Insert(outside)
		}
	}
	return a.reached[v]
}

// walk follows the objects that a variable reaches, in step with its layout.
type walk struct {
	*Analysis
	layout      sharing.Layout
	words       []intsets.Sparse // by component
	seen        []intsets.Sparse // the addresses met at each position
	seesOutside bool
}

func (w *walk) values(s *set, position int) {
	for _, at := range w.read(s) {
		switch o := w.objects[at]; {
		case !w.seen[position-sharing.Whole].Insert(at):
		case at == outside:
			w.seesOutside = true
		case at != o.address:
			w.cell(at, w.layout.Field(position, refCon, 0))
		case o.code != nil:
			w.closure(o, position)
		default:
			for i := range o.cells {
				w.cell(o.cell(i), w.layout.Field(position, o.con, i))
			}
		}
	}
}

func (w *walk) cell(at address, component int) {
	if component != sharing.Whole { // Otherwise the type rules this value out.
		w.words[component].Insert(w.word(at))
		w.values(w.contents(at), component)
	}
}

// closure puts what o holds in every part of a closure, since passes do not keep contracts true.
func (w *walk) closure(o *object, position int) {
	for argument := range len(o.cells) + 1 {
		if component := w.layout.Held(position, argument); component != sharing.Whole {
			for _, held := range o.cells {
				w.values(held, component)
			}
		}
	}
}
