// Package patterns takes the nested patterns of a case apart: to see what they miss, and to compile them.
package patterns

import (
	"slices"

	"pawns/ir/surface"
	"pawns/ir/types"
)

// bodies lists the functions of p that have a body.
func bodies(p *surface.Program) []*surface.Func {
	return slices.DeleteFunc(slices.Clone(p.Modules[0].Funcs), func(f *surface.Func) bool { return f.Body == nil })
}

// constructors finds a constructor by its name.
type constructors map[string]*types.Constructor
