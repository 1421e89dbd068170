package driver

import (
	"slices"

	"pawns/passes"
)

// Statistics is what one pass did.
type Statistics struct {
	Pass          string
	Skipped       bool // by the level, by Disabled or by PassLimit
	Before, After passes.Counter
	// Counters are the pass's own: see [passes.Unit.Count].
	Counters []passes.Counter
	// Changes says by how many each kind of part of the program has grown, where that is not 0.
	Changes []passes.Counter
}

// measuring returns a function to call after a pass. One that states no language is measured in the family at hand.
func measuring(pass passes.Pass, unit *passes.Unit) (finish func() Statistics) {
	in, out := familyOf(pass.In, unit), pass.Out
	before := unit.Census(in)
	return func() Statistics {
		family := familyOf(out, unit)
		after := unit.Census(family)
		s := Statistics{Pass: pass.Name, Before: before.Size, After: after.Size, Counters: unit.TakeCounters()}
		if family == in {
			s.Changes = difference(before.Parts, after.Parts)
		}
		return s
	}
}

func familyOf(language passes.Language, unit *passes.Unit) passes.Family {
	switch {
	case language.Family != "":
		return language.Family
	case unit.Output != "":
		return passes.Target
	case unit.Low != nil:
		return passes.Low
	case unit.Core != nil:
		return passes.Core
	}
	return passes.Surface
}

func difference(before, after []passes.Counter) []passes.Counter {
	changes := slices.Clone(after)
	for _, old := range before {
		if i := slices.IndexFunc(changes, func(c passes.Counter) bool { return c.Name == old.Name }); i >= 0 {
			changes[i].Value -= old.Value
		} else {
			changes = append(changes, passes.Counter{Name: old.Name, Value: -old.Value})
		}
	}
	return slices.DeleteFunc(changes, func(c passes.Counter) bool { return c.Value == 0 })
}
