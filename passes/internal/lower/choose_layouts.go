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
	cons  map[*types.Constructor]layout
}

// typeLayout counts the constructors with no fields, and those with some.
type typeLayout struct{ constants, cells int }

// layout is that of one constructor.
type layout struct {
	number   int  // among the constants of its type, or among the cells
	numbered bool // the cell starts with number, since its tag is shared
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
		cons:  map[*types.Constructor]layout{},
	}
	for _, d := range l.order {
		var t typeLayout
		for _, con := range d.Constructors {
			count := &t.cells
			if len(con.Fields) == 0 {
				count = &t.constants
			}
			l.cons[con] = layout{number: *count}
			*count++
		}
		for _, con := range d.Constructors {
			if number := l.cons[con].number; len(con.Fields) > 0 && t.overflows() && number >= tagMask {
				l.cons[con] = layout{number, true}
			}
		}
		l.types[d] = t
	}
	return l
}

func (t typeLayout) overflows() bool { return t.cells > tagMask+1 }

func (l layout) tag() low.Int { return low.Int(min(l.number, tagMask)) }

// offset is the distance from a tagged value to one of its fields.
func (l layout) offset(field int) low.Int {
	if l.numbered {
		field++
	}
	return low.Int(field*low.WordSize) - l.tag()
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
				fmt.Fprintf(&b, "    %s = %d\n", con.Name, c.number)
				continue
			}
			var words []string
			if c.numbered {
				words = append(words, fmt.Sprint(c.number))
			}
			for _, field := range con.Fields {
				words = append(words, types.Erased(field))
			}
			fmt.Fprintf(&b, "    %s = [%s] + %d\n", con.Name, strings.Join(words, ", "), c.tag())
		}
	}
	return b.String()
}
