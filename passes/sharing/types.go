package sharing

import "pawns/ir/types"

// Types is a coarse domain with one component for each type of cell, whichever
// constructor it belongs to and wherever it lies.
type Types struct{}

// Name returns "types".
func (Types) Name() string { return "types" }

// Fold implements Domain.
func (Types) Fold(root types.Type, path Path) Path { return Path{{Type: path.Type(root)}} }
