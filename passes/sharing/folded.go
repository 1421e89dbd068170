package sharing

import "pawns/ir/types"

// Folded is the domain published in 2015, that of section 4 of the paper. A path
// that ends at a type it has passed is cut back to there, so a list has the
// components [] and [Cons.1], and the cell of a ref to one is among its tails.
type Folded struct{}

// Name returns "folded".
func (Folded) Name() string { return "folded" }

// Fold implements Domain.
func (Folded) Fold(root types.Type, path Path) Path {
	if visits := path.earlierVisits(root); len(visits) > 0 {
		return path[:visits[0]]
	}
	return path
}
