package layout

import (
	"slices"
	"strconv"

	"pawns/ir/limits"
	"pawns/ir/types"
	"pawns/passes/internal/meter"
	"pawns/passes/sharing"
)

// Table builds the layout of each type once, under one domain.
type Table struct {
	*meter.Meter
	Domain   sharing.Domain
	Defining *Table  // that of sharing.Paths, unless that is the domain
	Opaque   *Layout // for a value of which nothing is known

	limit   int // of the components of one type
	byType  map[types.Type]*Layout
	byKey   map[string]*Layout
	classes map[classKey]*Class
	walks   map[walkKey][]Pair
}

type classKey struct {
	field   Field
	key     types.Key
	opacity opacity
}

// NewTable returns an empty table whose work m counts.
func NewTable(config sharing.Config, m *meter.Meter) *Table {
	t := &Table{Meter: m, Domain: config.Folding(), Opaque: newOpaque(m), limit: config.ComponentLimit(),
		byType: map[types.Type]*Layout{}, byKey: map[string]*Layout{}, classes: map[classKey]*Class{}, walks: map[walkKey][]Pair{}}
	if _, isPaths := t.Domain.(sharing.Paths); !isPaths {
		t.Defining = NewTable(sharing.Config{MaxComponents: config.MaxComponents}, m)
	}
	return t
}

func newOpaque(m *meter.Meter) *Layout {
	into := []Edge{{inside, 0}}
	return &Layout{Meter: m, Top: into, Parts: []Component{{"_", Anything, into}}}
}

// byField has one component for each field of each type, wherever it lies.
type byField struct{}

func (byField) Name() string                                      { return "fields" }
func (byField) Fold(_ types.Type, path sharing.Path) sharing.Path { return path[len(path)-1:] }

// Of returns the layout of a type. It panics with a *sharing.FoldError if the domain is at fault.
func (ls *Table) Of(t types.Type) *Layout {
	if l, ok := ls.byType[t]; ok {
		return l
	}
	key, hasArrow := layoutKey(t)
	l, ok := ls.byKey[key]
	if !ok {
		l = ls.finestThatFits(t)
		l.ID, l.Type, l.HasArrow = len(ls.byKey)+1, t, hasArrow
		ls.byKey[key] = l
	}
	if hasArrow || len(t.Parts()) > 0 {
		ls.byType[t] = l
	}
	return l
}

// Rooted returns a layout of a ref in which its own cell has a component to itself, even
// if the domain folds that with cells in its contents, whose name it then shares.
func (ls *Table) Rooted(t types.Type) *Layout {
	l := ls.Of(t)
	top := l.Parts[l.Top[0].To]
	if l.TooLarge || !l.Below(top.Next).Has(l.Top[0].To) {
		return l
	}
	key, _ := layoutKey(t)
	if key += "!"; ls.byKey[key] == nil {
		rooted := *l
		rooted.ID, rooted.folded = len(ls.byKey)+1, l
		rooted.Top, rooted.Parts = []Edge{{Box, len(l.Parts)}}, append(slices.Clip(l.Parts), top)
		ls.byKey[key] = &rooted
	}
	return ls.byKey[key]
}

// finestThatFits tries the table's domain, then sharing.Paths, and then byField.
func (ls *Table) finestThatFits(t types.Type) *Layout {
	l, fits := ls.explore(t, ls.Domain, ls.limit, nil)
	if !fits && ls.Defining != nil {
		l, fits = ls.explore(t, sharing.Paths{}, ls.limit, nil)
		l.substitute = sharing.Paths{}.Name()
	}
	if !fits {
		l, fits = ls.explore(t, byField{}, limits.Components, nil)
		l.substitute = byField{}.Name()
	}
	if !fits {
		l = newOpaque(ls.Meter)
		l.TooLarge, l.substitute = true, "none"
	}
	return l
}

// Following returns the automaton of just those cells of a type whose contents an analysis follows.
// If they have over limit components, sharing.Types folds them, and what still has no room is left out.
func (ls *Table) Following(t types.Type, limit int, follows func(content types.Type) bool) *Layout {
	l, fits := ls.explore(t, ls.Domain, limit, follows)
	if !fits {
		l, _ = ls.explore(t, sharing.Types{}, limit, follows)
		l.substitute = sharing.Types{}.Name()
	}
	return l
}

// layoutKey tells apart the types whose layouts differ.
func layoutKey(t types.Type) (key string, hasArrow bool) {
	key = string(types.KeyOf(t))
	var visit func(types.Type)
	visit = func(t types.Type) {
		if arrow, ok := t.(*types.Arrow); ok {
			key, hasArrow = key+"/", true
			for i := range HeldCount(arrow) {
				key += strconv.FormatBool(arrow.Names(i + 1))
			}
			return
		}
		for _, part := range t.Parts() {
			visit(part)
		}
	}
	visit(t)
	return key, hasArrow
}

// HeldCount is the number of closure arguments that the arrow's sharing clause lists.
func HeldCount(arrow *types.Arrow) int {
	if arrow.Contract.IsDefault() {
		return 0
	}
	return arrow.Index
}

// ClassOf returns the one class of the cells of a field with some contents.
func (ls *Table) ClassOf(f Field, content types.Type, o opacity) *Class {
	key := classKey{f, types.KeyOf(content), o}
	if ls.classes[key] == nil {
		ls.classes[key] = &Class{f, content, key.key, o}
	}
	return ls.classes[key]
}
