package ownership

import (
	"fmt"

	"pawns/ir/core"
	"pawns/ir/fault"
	"pawns/ir/source"
	"pawns/ir/types"
	"pawns/passes/compose"
)

// obstacle is why some cells are not owned.
type obstacle struct {
	kind        kind
	in          *Context
	pos         source.Pos
	v           *core.Var // the variable to blame, if any
	param, part int       // for borrowed
}

type kind int

const (
	stillLive kind = iota
	usedTwice
	borrowed
	lent
	retains
	moved
	reused
	stored
	captured
	pointedInto
	passedOn
	fetched
	unknownCall
	constant
	hidden
	unscanned
	tooLarge
)

// onlyLends reports whether the cells are still the function's, though it must not overwrite them.
func (k kind) onlyLends() bool { return k == lent || k == retains }

func (fr *frame) because(k kind, v *core.Var) *obstacle {
	return &obstacle{kind: k, in: fr.Context, pos: fr.pos, v: v}
}

// cause follows a borrowed part back through the callers, to the nearest one that has its own reason.
func (o *obstacle) cause() *obstacle {
	type loan struct {
		to *Context
		partOf
	}
	last, seen := o, map[loan]bool{}
	for pending := []*obstacle{o}; len(pending) > 0; pending = pending[1:] {
		next := pending[0]
		if next.kind != borrowed {
			return next
		}
		if key := (loan{next.in, partOf{next.param, next.part}}); !seen[key] {
			if seen[key] = true; next.in.isRoot {
				last = next
			}
			for _, site := range next.in.sites {
				if whys := site.whys[next.param]; whys != nil && whys[next.part] != nil {
					pending = append(pending, whys[next.part])
				}
			}
		}
	}
	return last
}

// String completes "its cell is not free: ".
func (o *obstacle) String() string {
	name, function := nameOf(o.v), o.in.Func.Source
	at := fmt.Sprintf("%s, in `%s`", o.pos, function)
	switch o.kind {
	case stillLive:
		return name + " is still live after " + at
	case usedTwice:
		return "it may be reached twice from the operands at " + at
	case borrowed:
		if o.in.isRoot {
			return fmt.Sprintf("`%s` only borrows %s, since it may be called through a closure or from C", function, name)
		}
		return fmt.Sprintf("`%s` only borrows %s, since it has as many versions as it may", function, name)
	case lent:
		return "it is lent to the recursive call at " + at
	case retains:
		return "it is lent to the call at " + at + ", and by waiting would keep its contents alive"
	case moved:
		return "it may have gone into another value at " + at
	case reused:
		return "it is already reused at " + at
	case stored:
		return name + " is stored in a ref or an array at " + at
	case captured:
		return "a closure captures " + name + " at " + at
	case pointedInto:
		return "a ref points into " + name + " at " + at
	case passedOn:
		return name + " is passed to a closure or to C at " + at
	case fetched:
		return "it may come from a ref or an array at " + at
	case unknownCall:
		return "it may come from a closure or from C at " + at
	case constant:
		return "it may be part of the constant at " + at
	case hidden:
		return "its type is unknown or too large at " + at
	case unscanned:
		return "the collector may not scan it for pointers"
	}
	return fmt.Sprintf("`%s` is too large to analyse", function)
}

func nameOf(v *core.Var) string {
	switch {
	case v == nil:
		return "a value"
	case v.Name == "":
		return fmt.Sprintf("the value at %d:%d", v.Pos.Line(), v.Pos.Column())
	}
	return "`" + v.Name + "`"
}

// CellOf describes the cell of a variable that is reused.
func CellOf(v *core.Var) string {
	if v.Name == spareName {
		return "a dead cell that was handed on to it"
	}
	return "the cell of " + nameOf(v)
}

func (m miss) String() string {
	if m.literal {
		return "it is a constant of a kind that the program may overwrite"
	} else if m.cell == nil {
		return "no cell of its size is taken apart before it"
	}
	return fmt.Sprintf("%s is not free: %s", CellOf(m.cell), m.why.cause())
}

// Allocation names a constructor in the source. Every copy of it has the same name.
type Allocation struct {
	Pos source.Pos
	Con *types.Constructor
}

// Misses says, for each constructor that allocates in some context, why it reuses no cell.
// The reasons take time to spell out, so that is left to whoever wants one.
func (a *Analysis) Misses() map[Allocation][]fmt.Stringer {
	misses := map[Allocation][]fmt.Stringer{}
	for _, c := range fault.Each(a.Contexts, func(c *Context) string { return c.Func.Name }) {
		compose.Ops(c.Func, func(let *core.Let, op *core.Construct) {
			if m, missed := c.misses[let]; missed {
				key := Allocation{let.Pos, op.Con}
				misses[key] = append(misses[key], m)
			}
		})
	}
	return misses
}
