package passes

import (
	"pawns/ir/surface"
	"pawns/passes/internal/format"
)

// Format prints, in the standard layout, a module that the parse pass has read
// without errors from the paper notation. An error is a fault of the formatter.
func Format(m *surface.Module) (string, error) { return format.Paper(m) }
