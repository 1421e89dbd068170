package patterns

// compile-patterns turns nested patterns into a tree of one-level tests:
//
//	case xs of                   %switch xs of
//	Cons x Nil -> a      =>      Cons -> t = xs.Cons.2
//	_ -> b                               %switch t of Nil -> x = xs.Cons.1; a
//	                                                  _ -> %goto b
//	                             _ -> %goto b
//
// A tree tests no place twice, and a body that several leaves reach gets a label.
// Where a tree would be too large, each half of the alternatives gets its own,
// and the first falls through to the second. So the code is linear in the source.

import (
	"math"
	"slices"
	"strconv"

	"pawns/ir/source"
	"pawns/ir/surface"
	"pawns/ir/types"
)

const (
	treeGrowth = 8  // how many times larger than its patterns a tree may be
	treeEffort = 32 // how many steps each node of those patterns may cost to make it
)

// CompilePatterns leaves no Case in a body.
func CompilePatterns(p *surface.Program, diagnostics *source.Diagnostics) {
	cs := constructors(p.Constructors())
	for _, f := range surface.Each(bodies(p)) {
		count := 0
		surface.Rewrite(f.Body, func(n *surface.Case) surface.Expr {
			for _, alt := range n.Alts {
				if alt.Pattern.Kind == surface.RefPattern {
					d := diagnostics.Add(alt.Pattern.Pos, source.Type, f.Source, "a `*` pattern points at a field, so it must be an argument of a constructor")
					d.Help = "to see what a ref points at, write " + alt.Pattern.Pos.Spell("`case *p of`", "`cases *p of`")
					f.Body = nil
					return n
				}
			}
			m := matcher{at: n.Node, count: &count, names: map[*place]string{}}
			return m.compile(cs, n)
		})
	}
}

// matcher compiles one case.
type matcher struct {
	at     surface.Node
	count  *int // of the names invented in the function
	names  map[*place]string
	budget int // of nodes
	fuel   int // of steps
	leaves []leaf
}

// leaf is an end of the tree, whose block is filled in once all the ends are known.
type leaf struct {
	*surface.Block
	reaches *alternative // nil where nothing matches
}

func (m *matcher) compile(cs constructors, n *surface.Case) surface.Expr {
	whole, rows := cs.matrix(n)
	subject := m.bind(m.at.Span, m.name(whole), n.Scrutinee)
	tree := m.choose(rows, func() surface.Expr { return &surface.Miss{Node: m.at} })
	ends := map[*alternative][]*surface.Block{}
	for _, l := range m.leaves {
		ends[l.reaches] = append(ends[l.reaches], l.Block)
	}
	for _, r := range rows {
		if blocks := ends[r.alternative]; len(blocks) == 1 {
			m.inline(r.alternative, blocks[0])
		} else if len(blocks) > 1 {
			tree = m.share(r.alternative, blocks, tree)
		}
	}
	return &surface.Match{Node: m.at, Subject: subject, Tree: tree, Joined: n.Joined}
}

// choose returns the code that picks the first of rows to match, or else runs what fail makes.
func (m *matcher) choose(rows []row, fail func() surface.Expr) surface.Expr {
	start := len(m.leaves)
	m.budget, m.fuel = 0, 0
	for _, r := range rows {
		m.budget, m.fuel = m.budget+treeGrowth*r.size, m.fuel+treeEffort*r.size
	}
	if len(rows) == 1 { // It cannot be halved.
		m.fuel = math.MaxInt
	}
	if tree := m.tree(rows); m.budget >= 0 {
		for _, l := range m.leaves[start:] {
			if l.reaches == nil {
				l.Stmts = []surface.Expr{fail()}
			}
		}
		return tree
	}
	m.leaves = m.leaves[:start]
	fork, fallsThrough := &surface.Fork{Node: m.at, Label: m.fresh("next")}, false
	fork.Body = m.choose(rows[:len(rows)/2], func() surface.Expr {
		fallsThrough = true
		return &surface.Goto{Node: m.at, Label: fork.Label}
	})
	if !fallsThrough {
		return fork.Body
	}
	fork.Target = m.choose(rows[len(rows)/2:], fail)
	return fork
}

// tree builds a decision tree, which is unfinished if the budget runs out.
func (m *matcher) tree(rows []row) surface.Expr {
	if m.budget--; m.budget < 0 {
		return nil
	}
	if len(rows) == 0 || len(rows[0].tests) == 0 {
		l := leaf{Block: &surface.Block{Node: m.at}}
		if len(rows) > 0 {
			l.reaches = rows[0].alternative
			m.budget -= len(l.reaches.bindings)
		}
		m.leaves = append(m.leaves, l)
		return l.Block
	}
	at := rows[0].tests[0].at
	parts, choice := splitAt(at, rows, &m.fuel), &surface.Switch{Node: m.at, Subject: m.name(at)}
	if m.fuel < 0 {
		m.budget = -1
		return nil
	}
	for _, h := range parts.heads {
		choice.Arms = append(choice.Arms, &surface.Arm{Con: h.con, Int: h.value, Body: m.tree(parts.given[h])})
	}
	if _, open := parts.unwanted(); open {
		choice.Default = m.tree(parts.others)
	}
	if at.parent == nil {
		return choice
	}
	return sequence(m.at, []surface.Expr{m.bind(m.at.Span, choice.Subject, m.read(m.at.Span, at, false))}, choice)
}

// inline puts an alternative at the one leaf that reaches it.
func (m *matcher) inline(a *alternative, end *surface.Block) {
	var binds []surface.Expr
	for _, b := range a.bindings {
		binds = append(binds, m.bind(b.Span, b.Name, m.value(b)))
	}
	*end = *sequence(m.at, binds, a.Body)
}

// share puts an alternative after the tree, for several leaves to go to.
func (m *matcher) share(a *alternative, ends []*surface.Block, tree surface.Expr) surface.Expr {
	fork := &surface.Fork{Node: m.at, Label: m.fresh("alt"), Body: tree, Target: a.Body}
	for _, b := range a.bindings {
		fork.Params = append(fork.Params, &surface.Param{Name: surface.Name{Span: b.Span, Text: b.Name}, Type: m.value(b).Info().Type})
	}
	for _, end := range ends {
		jump := &surface.Goto{Node: m.at, Label: fork.Label}
		for _, b := range a.bindings {
			jump.Args = append(jump.Args, m.value(b))
		}
		end.Stmts = []surface.Expr{jump}
	}
	return fork
}

func (m *matcher) value(b binding) surface.Expr {
	return m.read(b.Span, b.at, b.Kind == surface.RefPattern)
}

// read returns what is at a place whose parent has been tested, or a ref to it.
func (m *matcher) read(span surface.Span, at *place, ref bool) surface.Expr {
	node := surface.Node{Span: span, Type: at.typ}
	if at.parent == nil {
		return &surface.Local{Node: node, Name: m.name(at)}
	}
	if ref {
		node.Type = types.Ref.Of(at.typ)
	}
	return &surface.Field{Node: node, Subject: m.name(at.parent), Con: at.con, Index: at.index, Ref: ref}
}

func (m *matcher) bind(span surface.Span, name string, value surface.Expr) surface.Expr {
	return &surface.Bind{Node: surface.Node{Span: span, Type: types.Unit.Of()}, Name: surface.Name{Span: span, Text: name}, Value: value}
}

func (m *matcher) name(at *place) string {
	if m.names[at] == "" {
		m.names[at] = m.fresh("$part")
	}
	return m.names[at]
}

func (m *matcher) fresh(stem string) string {
	*m.count++
	return stem + strconv.Itoa(*m.count)
}

// sequence makes one block of some statements and a last expression, which may be a block.
func sequence(at surface.Node, first []surface.Expr, last surface.Expr) *surface.Block {
	rest := []surface.Expr{last}
	if b, ok := last.(*surface.Block); ok {
		rest = b.Stmts
	}
	return &surface.Block{Node: at, Stmts: slices.Concat(first, rest)}
}
