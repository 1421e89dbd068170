package passes

import "slices"

// Pipeline returns the passes in order. The slice is the caller's to change.
func Pipeline() []Pass {
	l := newLanguages()
	return slices.Concat(frontRows(l), middleRows(l), backRows(l))
}
