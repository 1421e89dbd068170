package testsuite

import (
	"testing"

	"pawns/passes/sharing"
	"pawns/testsuite/internal/generate"
	"pawns/testsuite/internal/weaken"
)

// weakenedOwnership lists ways to get the ownership analysis wrong.
func weakenedOwnership() []weaken.Patch {
	const (
		folder = "passes/internal/ownership/"
		call   = folder + "call.go"
		cells  = folder + "cells.go"
		frame  = folder + "frame.go"
		join   = folder + "join.go"
		live   = folder + "live.go"
		ops    = folder + "ops.go"
		owned  = folder + "owned.go"
		region = folder + "region.go"
		value  = folder + "value.go"
	)
	escapes := func(name, kind string) weaken.Patch {
		return weaken.Patch{Name: name, File: ops, Old: "fr.escape(v, fr.because(loses, *x))", New: "if !$weak || loses != " + kind + " { $old }"}
	}
	unowned := func(name, kind string) weaken.Patch {
		return weaken.Patch{Name: name, File: ops, Old: "return fr.unowned(let.Var.Type, fr.because(gives, nil))",
			New: "if $weak && gives == " + kind + " { return fr.unowned(let.Var.Type, nil) }; $old"}
	}
	return []weaken.Patch{
		weaken.Never("no variable is needed later", owned, "fr.needs(u, h)"),
		weaken.Never("no other operand reaches a cell", owned, "fr.reaches(other, h)"),
		weaken.Never("no cell is ever lost", owned, "fr.overlap(r, l.region)"),
		weaken.Never("a live variable needs only its own cell", owned, "u.fields != 0"),
		weaken.Never("a live variable needs no field that was read before", owned, "u.reads(field)"),
		weaken.Never("a live variable does not need its own cell", owned, "part == top"),
		weaken.Skip("a cell that is taken stays", owned, "fr.lose(r, why)"),
		weaken.Skip("static data is owned", owned, "fr.Thawed[r.literal] = true"),
		weaken.Never("a borrowed parameter is owned", frame, "!fr.owned[i].has(part)"),
		weaken.Always("no constructor has cells", frame, "!hasCells"),
		weaken.Skip("an assignment keeps its value", frame, "fr.escape(fr.values[n.Value], fr.because(stored, n.Value))"),
		escapes("a closure captures nothing", "captured"),
		escapes("a closure keeps no argument", "passedOn"),
		escapes("a ref or an array holds nothing", "stored"),
		escapes("a ref pattern points at nothing", "pointedInto"),
		unowned("a constant is fresh", "constant"),
		unowned("what a ref or an array holds is fresh", "fetched"),
		unowned("what a closure returns is fresh", "unknownCall"),
		weaken.Skip("no value reaches a cell twice", ops, "sides[0].parts[part].shared = fr.because(usedTwice, arg)"),
		weaken.Skip("a new cell holds nothing", ops, "fr.merge(&built.parts[part], h)"),
		weaken.Skip("a reused cell can be reused again", cells, "fr.takeCell(best, into, reused)"),
		{Name: "a cell may be reused for a value that holds it", File: cells, Old: "[]*value{built})", New: "map[bool][]*value{false: {built}}[$weak])"},
		weaken.Always("a field that is nullary keeps its value", cells, "fr.knows(old, con)"),
		weaken.Skip("a callee takes nothing", call, "fr.take(h, nil, why)"),
		weaken.Skip("a callee keeps nothing that it borrows", call, "fr.loseAll(h, why)"),
		weaken.Skip("a result is no part of an argument", call, "fr.merge(h, arg.parts[alias.part])"),
		weaken.Never("every result is fresh", call, "out.shared == nil && whys[part] != nil"),
		weaken.Never("a summary never changes its readers", folder+"ownership.go", "!reader.isStale"),
		weaken.Skip("a join forgets what its branches lost", join, "fr.record(l)"),
		{Name: "a join keeps its first branch", File: join, Old: "fr.merge(&j.params[i].parts[part], h)", New: "if !$weak || len(j.arrivals) == 0 { $old }"},
		weaken.Always("a jump may hand on any cell", join, "fr.inUse(m, live, args) == nil"),
		weaken.Skip("nothing is live across a jump", live, "live = l.atLabel[jump.Label]"),
		weaken.Always("two regions of one value are apart", region, "field != a.field"),
		weaken.Skip("a value of unknown type holds nothing", value, "fr.loseAll(v.parts[l.from], fr.because(hidden, nil))"),
		weaken.Skip("a value of unknown type is fresh", value, "fr.merge(&moved.parts[l.to], holding{shared: fr.because(hidden, nil)})"),
	}
}

// With any one rule of the analysis weakened, a generated program reads a stale cell or changes its outcome.
func TestWeakenedOwnershipIsCaught(t *testing.T) {
	// These take longest to show, so the search starts where it last ended. Any seeds would do.
	from := map[string]int{
		"a jump may hand on any cell": 774, "no other operand reaches a cell": 231, "a cell may be reused for a value that holds it": 231,
		"every result is fresh": 94, "a closure captures nothing": 90, "a live variable needs no field that was read before": 86,
	}
	eachWeakened(t, weakenedOwnership(), from, "TestReuseIsSafe", "a stale view|the outcome changed", func(seed int) error {
		return compare(optionsFor(sharing.Config{}, seed), generate.Programs(generate.Pure(1)).Example(seed)).fault
	})
}
