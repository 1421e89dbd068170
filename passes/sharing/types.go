package sharing

import "pawns/ir/types"

// Types is a coarse domain with one component for each type of cell, wherever it
// lies. It is also the last resort on a type that has too many components.
type Types struct{}

// Name returns "types".
func (Types) Name() string { return "types" }

// Fold implements Domain.
func (Types) Fold(_ types.Type, path Path) Path { return path[len(path)-1:] }
