// Package flatten takes typed Surface to Core, and makes the checks that need
// no sharing analysis: coverage of cases, and the use of state variables.
package flatten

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

func constructorsOf(p *surface.Program) constructors {
	all := constructors{}
	for _, d := range slices.Concat(types.Builtins(), p.DataTypes) {
		for _, c := range d.Constructors {
			all[c.Name] = c
		}
	}
	return all
}
