package sharing

import "pawns/ir/types"

// Paths is the default domain, that of section 5 of the paper. A path that comes
// back to a type it has passed drops the loop before it takes its next step, so
// a list has two components, [Cons.1] and [Cons.2], and a ref to one has three.
type Paths struct{}

// Name returns "paths".
func (Paths) Name() string { return "paths" }

// Fold implements Domain.
func (Paths) Fold(root types.Type, path Path) Path { return path.dropLoop(root, 0) }
