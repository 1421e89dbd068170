package passes

import "slices"

// Pipeline returns the passes in order. The slice is the caller's to change.
func Pipeline() []Pass {
	return slices.Concat(readRows(), typingRows(), typeRows(), analyseRows(), backRows())
}
