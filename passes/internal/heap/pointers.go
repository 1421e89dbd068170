// Package heap tells the optimiser which values are pointers, which cells may change, and where the collector may run.
package heap

import "pawns/ir/types"

// MayBePointer reports whether a value of type t may be an address in the heap.
// A String is atomic only to the analysis.
func MayBePointer(t types.Type) bool { return !types.IsAtomic(t) || types.Is(t, types.String) }

// IsPointer is MayBePointer for a type that is known. A cell with such a field is
// scanned by the collector, wherever it was built.
func IsPointer(t types.Type) bool {
	_, unknown := t.(*types.Var)
	return !unknown && MayBePointer(t)
}
