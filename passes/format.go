package passes

import (
	"pawns/ir/surface"
	"pawns/passes/internal/notation/convert"
	"pawns/passes/internal/notation/format"
)

// Format prints, in the standard layout, a module that the parse pass has read
// without errors from the paper notation. An error is a fault of the formatter.
func Format(m *surface.Module) (string, error) { return format.Paper(m) }

// Conversion is a classic module in the paper notation: its Text, the functions
// that had to be Renamed, Notes for its author, and the Guesses that missing modules forced.
type Conversion = convert.Result

// ToPaper converts the classic root of a unit after resolve-imports, and uses the unit up. What
// cannot keep its meaning is added to the unit's diagnostics. An error is a fault of the formatter.
func ToPaper(u *Unit) (Conversion, error) { return convert.ToPaper(u.Surface, &u.Diagnostics) }
