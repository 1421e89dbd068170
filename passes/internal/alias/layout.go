package alias

import (
	"slices"
	"strconv"

	"pawns/ir/limits"
	"pawns/ir/types"
	"pawns/passes/sharing"
)

// layout is the components of a type, as an automaton that reads a path and ends
// at the component of the cell that the path reaches.
type layout struct {
	meter      *meter
	id         int
	typ        types.Type
	top        []edge // from the value itself
	components []component
	hasArrow   bool
	tooLarge   bool // it has one opaque component in place of too many
}

type component struct {
	name  string
	class *class
	next  []edge // an opaque component has one, to itself
}

// edge is a step. One into a closure has no constructor, and for its index the
// position of the argument counting back from 1, or 0 for the hidden ones.
type edge struct {
	field
	to int
}

// A position is a component, or whole for the value itself.
const whole = sharing.Whole

// inside labels the edge to the inside of a value whose shape is unknown.
var inside = field{index: -1}

func (l *layout) edges(position int) []edge {
	if position == whole {
		return l.top
	}
	return l.components[position].next
}

// step returns the component of a field of the value at a position, if it has such a field.
func (l *layout) step(position int, f field) (int, bool) {
	for _, e := range l.edges(position) {
		if e.field == f || e.field == inside {
			return e.to, true
		}
	}
	return 0, false
}

// below returns the components that paths starting with these edges reach.
func (l *layout) below(edges []edge) bitset {
	reached := newBitset(len(l.components))
	var visit func([]edge)
	visit = func(edges []edge) {
		l.meter.spend(len(edges))
		for _, e := range edges {
			if !reached.has(e.to) {
				reached.add(e.to)
				visit(l.components[e.to].next)
			}
		}
	}
	visit(edges)
	return reached
}

// The bounds on the components of one type.
const (
	maxFolded   = 300   // past this, the domain gives way to sharing.Paths, and that to byField
	maxTypeText = 20000 // a type that grows as it recurses gains this much
)

// byField has one component for each field of each type, wherever it lies.
type byField struct{}

func (byField) Name() string                                      { return "fields" }
func (byField) Fold(_ types.Type, path sharing.Path) sharing.Path { return path[len(path)-1:] }

// layouts builds each layout once.
type layouts struct {
	*meter
	domain   sharing.Domain
	defining *layouts // those of sharing.Paths, unless that is the domain
	byType   map[types.Type]*layout
	byKey    map[string]*layout
	classes  map[classKey]*class
	walks    map[walkKey][]pair
	opaque   *layout // for a value of which nothing is known
}

type classKey struct {
	field   field
	key     string
	opacity opacity
}

func newLayouts(domain sharing.Domain, m *meter) *layouts {
	ls := &layouts{meter: m, domain: domain, byType: map[types.Type]*layout{}, byKey: map[string]*layout{},
		classes: map[classKey]*class{}, walks: map[walkKey][]pair{}}
	ls.opaque = ls.opaqueLayout()
	if _, isPaths := domain.(sharing.Paths); !isPaths {
		ls.defining = newLayouts(sharing.Paths{}, m)
	}
	return ls
}

func (ls *layouts) opaqueLayout() *layout {
	into := []edge{{inside, 0}}
	return &layout{meter: ls.meter, top: into, components: []component{{"_", anything, into}}}
}

func (ls *layouts) of(t types.Type) *layout {
	if l, ok := ls.byType[t]; ok {
		return l
	}
	key, hasArrow := layoutKey(t)
	l, ok := ls.byKey[key]
	if !ok {
		if l, ok = ls.build(t, ls.domain, maxFolded); !ok && ls.defining != nil {
			l, ok = ls.build(t, sharing.Paths{}, maxFolded)
		}
		if !ok {
			l, ok = ls.build(t, byField{}, limits.Components)
		}
		if !ok {
			l = ls.opaqueLayout()
			l.tooLarge = true
		}
		l.id, l.typ, l.hasArrow = len(ls.byKey)+1, t, hasArrow
		ls.byKey[key] = l
	}
	if hasArrow || len(t.Parts()) > 0 {
		ls.byType[t] = l
	}
	return l
}

// layoutKey tells apart the types whose layouts differ.
func layoutKey(t types.Type) (key string, hasArrow bool) {
	key = types.Erased(t)
	var visit func(types.Type)
	visit = func(t types.Type) {
		if arrow, ok := t.(*types.Arrow); ok {
			key, hasArrow = key+"/"+strconv.Itoa(heldCount(arrow)), true
			return
		}
		for _, part := range t.Parts() {
			visit(part)
		}
	}
	visit(t)
	return key, hasArrow
}

// heldCount is the number of closure arguments that the arrow's conditions can name.
func heldCount(arrow *types.Arrow) int {
	if isDefault(arrow.Contract) {
		return 0
	}
	return arrow.Index
}

func isDefault(c *types.Contract) bool { return c == nil || c.Default }

func (ls *layouts) class(f field, content types.Type, o opacity) *class {
	key := classKey{f, types.Erased(content), o}
	if ls.classes[key] == nil {
		ls.classes[key] = &class{f, content, key.key, o}
	}
	return ls.classes[key]
}

// builder explores the paths of one type.
type builder struct {
	*layouts
	*layout
	folding  sharing.Domain
	root     types.Type
	paths    []sharing.Path // by component
	index    map[string]int
	named    map[string]bool
	limit    int // of components
	rootText int // the length of root, written out
	grows    bool
}

func (ls *layouts) build(t types.Type, domain sharing.Domain, limit int) (*layout, bool) {
	b := &builder{layouts: ls, layout: &layout{meter: ls.meter}, limit: limit, folding: domain, root: t, index: map[string]int{}, named: map[string]bool{}}
	b.rootText = len(types.Erased(t))
	b.top = b.expand(nil)
	for c := 0; c < len(b.components); c++ {
		if b.isTooLarge() {
			return nil, false
		}
		if !b.components[c].class.isOpaque() {
			next := b.expand(b.paths[c])
			b.components[c].next = next
		}
	}
	return b.layout, !b.isTooLarge()
}

func (b *builder) isTooLarge() bool { return len(b.components) > b.limit || b.grows }

// hasMoreParts reports whether t, written out, has more nodes than are left.
func hasMoreParts(t types.Type, left *int) bool {
	*left--
	return *left < 0 || slices.ContainsFunc(t.Parts(), func(part types.Type) bool { return hasMoreParts(part, left) })
}

// expand returns the edges from the value that a folded path leads to.
func (b *builder) expand(from sharing.Path) []edge {
	var edges []edge
	switch t := from.Type(b.root).(type) {
	case *types.Var:
		edges = append(edges, edge{inside, b.opaqueAt(from, t.Name, b.class(field{}, t, inVariable))})
	case *types.Arrow:
		edges = append(edges, edge{field{}, b.opaqueAt(from, "Cl", hiddenClass)})
		for i := 1; i <= heldCount(t); i++ {
			edges = append(edges, edge{field{index: i}, b.opaqueAt(from, "Cl."+strconv.Itoa(i), anything)})
		}
	case *types.Data:
		for _, con := range t.Decl.Constructors {
			for i := range con.Fields {
				step := sharing.Step{Con: con, Index: i, Type: t.Field(con, i)}
				if b.grows = b.grows || hasMoreParts(step.Type, new(maxTypeText)); b.isTooLarge() {
					return nil
				}
				edges = append(edges, edge{field{con, i}, b.cellAt(from, step)})
			}
		}
	}
	return edges
}

func (b *builder) cellAt(from sharing.Path, step sharing.Step) int {
	f := field{step.Con, step.Index}
	if f == box {
		f = field{} // a ref may point at any field
	}
	path := b.folding.Fold(b.root, append(slices.Clone(from), step))
	c, isNew := b.intern(path, "", b.class(f, step.Type, transparent))
	if !isNew && b.components[c].class.field != f {
		b.components[c].class = b.class(field{}, step.Type, transparent)
	}
	return c
}

func (b *builder) opaqueAt(from sharing.Path, name string, cl *class) int {
	c, _ := b.intern(from, name, cl)
	b.components[c].next = []edge{{inside, c}}
	return c
}

func (b *builder) intern(path sharing.Path, suffix string, cl *class) (c int, isNew bool) {
	name := path.String()
	if name != "" && suffix != "" {
		name += ","
	}
	name += suffix
	typeKey, _ := layoutKey(path.Type(b.root))
	b.grows = b.grows || len(typeKey) > b.rootText+maxTypeText
	key := name + "::" + typeKey
	b.spend(lookupCost + 16*len(key))
	if c, ok := b.index[key]; ok {
		return c, false
	}
	// A coarse domain may fold cells of several types to one path.
	for b.named[name] {
		name += "'"
		b.spend(len(name))
	}
	b.index[key], b.named[name] = len(b.components), true
	b.components, b.paths = append(b.components, component{name: name, class: cl}), append(b.paths, path)
	return len(b.components) - 1, true
}
