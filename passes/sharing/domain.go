// Package sharing is what a researcher sees of the sharing analysis: the
// engines and domains that it can run with, and what they compute. The
// analysis is Lee Naish's; docs/sharing.md describes it as implemented.
package sharing

import (
	"fmt"
	"strconv"
	"strings"

	"pawns/ir/types"
)

// Domain divides the cells of a value into finitely many components.
//
// The analysis derives every rule from Fold, so a domain needs none of its own. The finer
// it is, the fewer marks and conditions a program needs.
type Domain interface {
	// Name is what --domain calls it.
	Name() string
	// Fold names the component of the cell that path reaches from a value of
	// type root. path is an earlier result of Fold, or nothing, plus one step.
	// The result must lead to the same type as path; the empty path leads to root.
	// A recursive type must get finitely many. Either fault is a [FoldError].
	// Fold may reuse the memory of path.
	Fold(root types.Type, path Path) Path
}

// FoldError says that a domain has broken a rule of Fold.
type FoldError struct {
	Domain  string
	Root    types.Type
	Path    Path // what Fold was given
	Problem string
}

func (e *FoldError) Error() string {
	return fmt.Sprintf("the domain %s cannot fold the path [%s] of %s: %s", e.Domain, e.Path, types.Erased(e.Root), e.Problem)
}

// ParameterTracker is a Domain that may ask for one rule beyond those of the language.
type ParameterTracker interface {
	Domain
	// TracksParameters reports whether StrongUpdate also applies to parameters. What
	// one reaches now is then kept apart from all that it ever reached.
	TracksParameters() bool
}

// Step goes from a value to one of the cells of its constructor.
type Step struct {
	Con   *types.Constructor // nil in a folded path for any cell of this Type
	Index int                // from 0
	Type  types.Type         // of the value in the cell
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

// earlierVisits returns the lengths of the shorter prefixes that lead to the same type as p.
func (p Path) earlierVisits(root types.Type) (lengths []int) {
	for n := range p {
		if types.Equal(p[:n].Type(root), p.Type(root)) {
			lengths = append(lengths, n)
		}
	}
	return lengths
}

// dropLoop takes the last step from an earlier visit to the same type, keeping so many loops.
func (p Path) dropLoop(root types.Type, kept int) Path {
	last := len(p) - 1
	if visits := p[:last].earlierVisits(root); len(visits) > kept {
		return append(p[:visits[kept]], p[last])
	}
	return p
}

// String writes the steps as the papers do: Ref.1,Node.2. A step with no constructor shows its type.
func (p Path) String() string {
	steps := make([]string, len(p))
	for i, step := range p {
		if step.Con == nil {
			steps[i] = types.Erased(step.Type)
		} else {
			steps[i] = step.Con.SourceName() + "." + strconv.Itoa(step.Index+1)
		}
	}
	return strings.Join(steps, ",")
}
