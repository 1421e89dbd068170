package layout

import (
	"slices"
	"strconv"

	"pawns/ir/types"
	"pawns/passes/internal/meter"
	"pawns/passes/sharing"
)

// maxTypeText is how much a type that grows as it recurses may gain, written out.
const maxTypeText = 20000

// explorer follows the paths of one type, and makes a component of each that the domain returns.
type explorer struct {
	*Table
	built   *Layout
	folding sharing.Domain
	root    types.Type
	follows func(types.Type) bool // nil for every cell
	limit   int                   // of components

	routes   []route // by component
	index    map[string]int
	named    map[string]bool
	rootText int  // the length of root, written out
	isFull   bool // a component had no room
}

// route is how a component was first reached: by a step from a position.
type route struct {
	folded sharing.Path
	from   int
	step   sharing.Step
}

// explore reports whether all the components had room.
func (ls *Table) explore(t types.Type, domain sharing.Domain, limit int, follows func(types.Type) bool) (*Layout, bool) {
	e := &explorer{Table: ls, built: &Layout{Meter: ls.Meter}, folding: domain, root: t, follows: follows, limit: limit,
		index: map[string]int{}, named: map[string]bool{}, rootText: len(types.KeyOf(t))}
	e.built.Top = e.expand(Whole)
	for c := 0; c < len(e.built.Parts) && !e.givesUp(); c++ {
		if !e.built.Parts[c].Class.IsOpaque() {
			next := e.expand(c)
			e.built.Parts[c].Next = next
		}
	}
	if e.isFull {
		e.checkFinite()
	}
	return e.built, !e.isFull
}

// givesUp holds once the result is of no use. An automaton of only some cells can do without a few more.
func (e *explorer) givesUp() bool { return e.isFull && e.follows == nil }

func (e *explorer) pathTo(position int) sharing.Path {
	if position == Whole {
		return nil
	}
	return e.routes[position].folded
}

// expand returns the edges from the value at a position.
func (e *explorer) expand(position int) (edges []Edge) {
	opaque := func(label Field, name string, class *Class) {
		if c, ok := e.intern(route{folded: e.pathTo(position), from: position}, name, class); ok {
			e.built.Parts[c].Next, edges = []Edge{{inside, c}}, append(edges, Edge{label, c})
		}
	}
	switch t := e.pathTo(position).Type(e.root).(type) {
	case *types.Var:
		opaque(inside, t.Name, e.ClassOf(Field{}, t, InVariable))
	case *types.Arrow:
		opaque(Field{}, "Cl", hiddenClass)
		for i := 1; i <= HeldCount(t); i++ {
			if t.Names(i) {
				opaque(Field{Index: i}, "Cl."+strconv.Itoa(i), Anything)
			} else if len(edges) > 0 {
				edges = append(edges, Edge{Field{Index: i}, edges[0].To})
			}
		}
	case *types.Data:
		for _, con := range t.Decl.Constructors {
			for i := 0; i < len(con.Fields) && !e.givesUp(); i++ {
				if c, ok := e.cellAt(position, sharing.Step{Con: con, Index: i, Type: t.Field(con, i)}); ok {
					edges = append(edges, Edge{Field{con, i}, c})
				}
			}
		}
	}
	return edges
}

// hasMoreParts reports whether t, written out, has more nodes than are left.
func hasMoreParts(t types.Type, left *int) bool {
	*left--
	return *left < 0 || slices.ContainsFunc(t.Parts(), func(part types.Type) bool { return hasMoreParts(part, left) })
}

func (e *explorer) cellAt(position int, step sharing.Step) (int, bool) {
	if hasMoreParts(step.Type, new(maxTypeText)) {
		e.isFull = true
		return 0, false
	} else if e.follows != nil && !e.follows(step.Type) {
		return 0, false
	}
	f := Field{step.Con, step.Index}
	if f == Box {
		f = Field{} // a ref may point at any field
	}
	c, ok := e.intern(route{e.fold(e.pathTo(position), step), position, step}, "", e.ClassOf(f, step.Type, Transparent))
	if ok && e.built.Parts[c].Class.Field != f {
		e.built.Parts[c].Class = e.ClassOf(Field{}, step.Type, Transparent)
	}
	return c, ok
}

// intern returns the component at the end of a route, or with a suffix the opaque one inside that, if there is room.
func (e *explorer) intern(r route, suffix string, class *Class) (int, bool) {
	name := r.folded.String()
	if name != "" && suffix != "" {
		name += ","
	}
	name += suffix
	typeKey, _ := layoutKey(r.folded.Type(e.root))
	key := name + "::" + typeKey
	e.Spend(meter.LookupCost + 16*len(key))
	if c, ok := e.index[key]; ok {
		return c, true
	}
	if len(e.routes) == e.limit || len(typeKey) > e.rootText+maxTypeText {
		e.isFull = true
		return 0, false
	}
	// A coarse domain may fold cells of several types to one path.
	for e.named[name] {
		name += "'"
		e.Spend(len(name))
	}
	e.index[key], e.named[name] = len(e.routes), true
	e.built.Parts, e.routes = append(e.built.Parts, Component{Name: name, Class: class}), append(e.routes, r)
	return len(e.routes) - 1, true
}
