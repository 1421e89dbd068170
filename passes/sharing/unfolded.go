package sharing

import "pawns/ir/types"

// Unfolded takes recursion one level further than Paths, as section 8 of the paper
// proposes: a path drops a loop only at its third visit to a type. So the root of a
// tree, its left subtree and its right subtree have components of their own.
type Unfolded struct{}

// Name returns "unfolded".
func (Unfolded) Name() string { return "unfolded" }

// Fold implements Domain.
func (Unfolded) Fold(root types.Type, path Path) Path { return path.dropLoop(root, 1) }

// TracksParameters implements ParameterTracker. Otherwise the subtrees of a
// parameter, which may share on entry, could never be told apart.
func (Unfolded) TracksParameters() bool { return true }
