package passes

import "pawns/ir/low"

func backRows() []Pass { return nil }

// lowered is the part of a Unit that the back half fills in.
type lowered struct {
	Low *low.Program
}
