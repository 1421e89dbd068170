// Package sharing is what a researcher sees of the sharing analysis: the
// domains that it can run over, and the alias sets that it computes. The
// analysis is Lee Naish's; docs/sharing.md describes it as implemented.
package sharing

import (
	"strconv"
	"strings"

	"pawns/ir/types"
)

// Domain divides the cells of a value into finitely many components.
//
// The analysis derives every rule from Fold, so any domain is sound. The finer
// it is, the fewer marks and conditions a program needs.
type Domain interface {
	// Name is what --domain calls it.
	Name() string
	// Fold names the component of the cell that path reaches from a value of
	// type root. path is an earlier result of Fold, or nothing, plus one step.
	// The result must lead to the same type as path; the empty path leads to root.
	// Fold may reuse the memory of path.
	Fold(root types.Type, path Path) Path
}

// Step goes from a value to one of the cells of its constructor.
type Step struct {
	Con   *types.Constructor
	Index int        // from 0
	Type  types.Type // of the value in the cell
}

// Path goes from a value to a cell inside it.
type Path []Step

// Type returns the type that the path leads to from a value of type root.
func (p Path) Type(root types.Type) types.Type {
	if len(p) == 0 {
		return root
	}
	return p[len(p)-1].Type
}

// String writes the steps as the papers do: Ref.1,Node.2.
func (p Path) String() string {
	steps := make([]string, len(p))
	for i, step := range p {
		steps[i] = step.Con.SourceName() + "." + strconv.Itoa(step.Index+1)
	}
	return strings.Join(steps, ",")
}
