// Package lower holds the passes that decide how values lie in memory, and that
// take a program from first-order Core to the Low that an emitter can spell.
package lower

import (
	"fmt"
	"slices"
	"strings"

	"pawns/ir/core"
	"pawns/ir/low"
	"pawns/ir/types"
)

// tagMask covers the bits of an address that alignment leaves free.
const tagMask = low.WordSize - 1

// Layouts says how the values of each data type are words.
type Layouts struct {
	order []*types.DataType
	types map[*types.DataType]typeLayout
	cons  map[*types.Constructor]Layout
}

// typeLayout counts the constructors with no fields, and those with some.
type typeLayout struct{ constants, cells int }

// Layout is that of one constructor.
type Layout struct {
	Number   int  // among the constants of its type, or among the cells
	Numbered bool // the cell starts with Number, since its tag is shared
}

// ChooseLayouts numbers the constants of each type from 0, and gives each other
// constructor a tag to add to the address of its fields. If the tags run out, the
// constructors from the eighth on share the last, and their cells start with a number.
//
//	data T = A | B Int | C | D T T  =>  A = 0, B = cell + 0, C = 1, D = cell + 1
func ChooseLayouts(p *core.Program) *Layouts {
	l := &Layouts{
		order: slices.Concat(types.Builtins(), p.DataTypes),
		types: map[*types.DataType]typeLayout{},
		cons:  map[*types.Constructor]Layout{},
	}
	for _, d := range l.order {
		var t typeLayout
		for _, con := range d.Constructors {
			count := &t.cells
			if len(con.Fields) == 0 {
				count = &t.constants
			}
			l.cons[con] = Layout{Number: *count}
			*count++
		}
		for _, con := range d.Constructors {
			if number := l.cons[con].Number; len(con.Fields) > 0 && t.overflows() && number >= tagMask {
				l.cons[con] = Layout{number, true}
			}
		}
		l.types[d] = t
	}
	return l
}

func (t typeLayout) overflows() bool { return t.cells > tagMask+1 }

// Of returns the layout of con.
func (l *Layouts) Of(con *types.Constructor) Layout { return l.cons[con] }

// Tag is what a value adds to the address of its cell.
func (l Layout) Tag() low.Int { return low.Int(min(l.Number, tagMask)) }

// Offset is the distance from a tagged value to one of its fields.
func (l Layout) Offset(field int) low.Int {
	if l.Numbered {
		field++
	}
	return low.Int(field*low.WordSize) - l.Tag()
}

// String lists the layouts, one constructor a line.
func (l *Layouts) String() string {
	var b strings.Builder
	for _, d := range l.order {
		if len(d.Constructors) == 0 || d == types.Array {
			continue
		}
		fmt.Fprintf(&b, "layout %s\n", d.Name)
		for _, con := range d.Constructors {
			c := l.cons[con]
			if len(con.Fields) == 0 {
				fmt.Fprintf(&b, "    %s = %d\n", con.Name, c.Number)
				continue
			}
			var words []string
			if c.Numbered {
				words = append(words, fmt.Sprint(c.Number))
			}
			for _, field := range con.Fields {
				words = append(words, types.Erased(field))
			}
			fmt.Fprintf(&b, "    %s = [%s] + %d\n", con.Name, strings.Join(words, ", "), c.Tag())
		}
	}
	return b.String()
}
