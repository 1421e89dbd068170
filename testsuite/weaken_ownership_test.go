package testsuite

import (
	"testing"

	"pawns/passes/sharing"
	"pawns/testsuite/internal/generate"
)

// weakenedOwnership lists ways to get the ownership analysis wrong.
var weakenedOwnership = []string{
	"no variable is needed later",
	"no other operand reaches a cell",
	"no cell is ever lost",
	"a live variable needs only its own cell",
	"a live variable needs no field that was read before",
	"a live variable does not need its own cell",
	"a cell that is taken stays",
	"static data is owned",
	"a borrowed parameter is owned",
	"no constructor has cells",
	"an assignment keeps its value",
	"a closure captures nothing",
	"a closure keeps no argument",
	"a ref or an array holds nothing",
	"a ref pattern points at nothing",
	"a constant is fresh",
	"what a ref or an array holds is fresh",
	"what a closure returns is fresh",
	"no value reaches a cell twice",
	"a new cell holds nothing",
	"a reused cell can be reused again",
	"a cell may be reused for a value that holds it",
	"a field that is nullary keeps its value",
	"a callee takes nothing",
	"a callee keeps nothing that it borrows",
	"a result is no part of an argument",
	"every result is fresh",
	"a summary never changes its readers",
	"a join forgets what its branches lost",
	"a join keeps its first value",
	"a jump may hand on any cell",
	"nothing is live across a jump",
	"two regions of one value are apart",
	"a value of unknown type holds nothing",
	"a value of unknown type is fresh",
}

// With any one rule of the analysis weakened, a generated program reads a stale cell or changes its outcome.
func TestWeakenedOwnershipIsCaught(t *testing.T) {
	from := map[string]int{
		"a jump may hand on any cell": 774, "no other operand reaches a cell": 231, "a cell may be reused for a value that holds it": 231,
		"no constructor has cells": 138, "every result is fresh": 94, "a closure captures nothing": 90, "a live variable needs no field that was read before": 86,
	}
	eachWeakened(t, weakenedOwnership, from, "TestReuseIsSafe", "a stale view|the outcome changed", func(seed int) error {
		return compare(optionsFor(sharing.Config{}, seed), programsOf(generate.Pure(1)).Example(seed)).fault
	})
}
