package sharing

import (
	"slices"

	"pawns/ir/core"
	"pawns/ir/types"
)

// Place is a component of a variable, or with a nil Var the pseudo-variable abstract.
type Place struct {
	Var *core.Var
	// Component is a Path as it prints. It may end in the name of a type
	// variable, for all the cells of a value of that type; in Cl.1, Cl.2, ... for
	// those of the last arguments that a closure holds; or in Cl for the rest of them.
	Component string
}

// String writes a place as the papers do: tp.[Ref.1,Node.2], or abstract.
func (p Place) String() string {
	if p.Var == nil {
		return "abstract"
	}
	return p.Var.Name + ".[" + p.Component + "]"
}

// Set is an alias set: the pairs of places that may have a cell in common.
// A place that has no cells at all is left out.
type Set struct {
	Places []Place
	// Aliases lists for each place, in order, the indexes of those it is paired
	// with, itself among them.
	Aliases [][]int
}

// Has reports whether places i and j are paired.
func (s *Set) Has(i, j int) bool {
	_, found := slices.BinarySearch(s.Aliases[i], j)
	return found
}

// Groups covers the set with groups of places that all alias, as section 7 of
// the paper writes it.
func (s *Set) Groups() [][]Place {
	var groups [][]Place
	covered := map[[2]int]bool{}
	for i, aliases := range s.Aliases {
		for _, j := range aliases {
			if covered[[2]int{i, j}] || j < i || (j == i && len(aliases) > 1) {
				continue
			}
			members := s.groupAround(i, j)
			group := make([]Place, len(members))
			for k, a := range members {
				group[k] = s.Places[a]
				for _, b := range members {
					covered[[2]int{a, b}] = true
				}
			}
			groups = append(groups, group)
		}
	}
	return groups
}

// groupAround grows a pair into a group to which no place can be added.
func (s *Set) groupAround(i, j int) []int {
	members := slices.Compact([]int{i, j})
	for _, k := range s.Aliases[i] {
		if k != i && k != j && !slices.ContainsFunc(members, func(m int) bool { return !s.Has(m, k) }) {
			members = append(members, k)
		}
	}
	slices.Sort(members)
	return members
}

// Point is a place in the code of a function: just after the statement After,
// or, if that is nil, at the start of Block.
type Point struct {
	Block *core.Block
	After core.Stmt
}

// Result is what the analysis found.
type Result interface {
	// Sets returns the alias set at each point of f that can be reached. The set
	// after a statement still has the variables whose last use that statement is.
	//
	// A call may have sharing beyond the precondition, if that is harmless. To see
	// what follows from it, assume further pairs of parameters and state variables.
	Sets(f *core.Func, assumed ...[2]Place) map[Point]*Set
	// Layout returns the components of a type.
	Layout(t types.Type) Layout
	// Marks returns the marks that f requires, whether or not it has them. The
	// ! before a call, which covers state variables, is not among them.
	Marks(f *core.Func) []Mark
}

// Mark says that a node may change a live variable.
type Mark struct {
	Node core.Node
	Var  *core.Var
}

// Layout is the components of a type, as an automaton that reads a path and ends
// at the component of the cell that the path reaches. Components are numbered
// from 0, and a position is a component or Whole.
type Layout interface {
	// Components returns their names, as in Place.
	Components() []string
	// Field returns the component of a field of the value at a position. The cell of a
	// ref is field 0 of the constructor of types.Ref, and an element that of types.Array.
	Field(position int, con *types.Constructor, index int) int
	// Held returns the component of the cells in an argument of the closure at a
	// position, counting back from 1; 0 is for the variables that a lambda captures.
	Held(position, argument int) int
	// Covers reports whether a spec names all the cells of a component.
	Covers(spec *types.Spec, component int) bool
	// Overlaps lists for each component those of another domain's layout of the
	// same type that some path reaches as well.
	Overlaps(other Layout) [][]int
	// CanShare reports whether types and constructors let one cell be in a
	// component and also in one of another layout.
	CanShare(component int, other Layout, otherComponent int) bool
}

// Whole is the position of a value itself. Field and Held return it for a part
// that the type does not have.
const Whole = -1
