package passes

import (
	"slices"

	"pawns/ir/core"
	"pawns/ir/low"
	"pawns/passes/internal/closure"
	"pawns/passes/internal/emit"
	"pawns/passes/internal/lower"
	"pawns/passes/internal/optimise"
)

// lowered is the part of a Unit that takes checked Core to C.
type lowered struct {
	// LinkedWithC says that C or object files will be linked with the program.
	// They may call any function, and keep pointers anywhere.
	LinkedWithC bool

	Low     *low.Program
	layouts *lower.Layouts
}

func backRows() []Pass { return slices.Concat(optimiseRows(), closeRows(), lowerRows(), emitRows()) }

func optimiseRows() []Pass {
	erased, stateless := inCore(core.Erased()), inCore(core.Stateless())
	return []Pass{{
		Name: "erase-annotations", Stage: Optimise, In: inCore(core.Annotated()), Out: erased,
		Purpose: "drop the marks, which only the checks need",
		Run:     changeCore(optimise.EraseAnnotations),
	}, {
		Name: "save-state", Stage: Optimise, In: erased, Out: stateless,
		Purpose: "make state variables static cells, saved and restored around private use",
		Run:     changeCore(optimise.SaveState),
	}, {
		Name: "expand-primitives", Stage: Optimise, In: stateless, Out: stateless,
		Purpose: "replace uses of primitive functions by their operators",
		After:   []Need{{"save-state", "a call tells which state variables it uses, and an operator does not"}},
		Run:     changeCore(optimise.ExpandPrimitives),
	}, {
		Name: "cache-constants", Stage: Optimise, In: stateless, Out: stateless,
		Purpose: "evaluate each constant at most once",
		Run:     changeCore(optimise.CacheConstants),
	}, {
		Name: "prune", Stage: Optimise, In: stateless, Out: stateless, Optional: true,
		Purpose: "drop what neither main nor C can reach",
		After:   []Need{{"expand-primitives", "every function left must have a body or be C"}},
		Run:     infallible(func(u *Unit) { optimise.Prune(u.Core, u.LinkedWithC) }),
	}}
}

func closeRows() []Pass {
	closed := inCore(core.Closed())
	return []Pass{{
		Name: "closure-convert", Stage: Close, In: inCore(core.Stateless()), Out: closed,
		Purpose: "make function values closures, and write the code that applies them",
		After:   []Need{{"expand-primitives", "a primitive has no code for a closure to run"}},
		Run:     changeCore(closure.Convert),
	}, {
		Name: "expose-tail-calls", Stage: Close, In: closed, Out: closed,
		Purpose: "return each value where it is computed",
		After:   []Need{{"closure-convert", "it leaves every unknown call inside a join"}},
		Run:     changeCore(closure.ExposeTailCalls),
	}, {
		Name: "loopify", Stage: Close, In: closed, Out: closed, Optional: true, Level: 1,
		Purpose: "turn self tail calls into loops",
		After:   []Need{{"expose-tail-calls", "only a call just before a return is seen as a tail call"}},
		Run:     changeCore(closure.Loopify),
	}, {
		Name: "limit-arguments", Stage: Close, In: closed, Out: closed,
		Purpose: "pass arguments beyond the sixth through static cells",
		After:   []Need{{"loopify", "a loop can keep any number of variables"}},
		Run:     changeCore(closure.LimitArguments),
	}}
}

func lowerRows() []Pass {
	closed := inCore(core.Closed())
	full, static, guarded, machine := inLow(low.Full()), inLow(low.Static()), inLow(low.Guarded()), inLow(low.Machine())
	return []Pass{{
		Name: "choose-layouts", Stage: Lower, In: closed, Out: closed,
		Purpose: "give each constructor its number or tag",
		Run:     infallible(func(u *Unit) { u.layouts = lower.ChooseLayouts(u.Core) }),
		Dump:    func(u *Unit, _ func(string) bool) string { return u.layouts.String() },
	}, {
		Name: "lower-data", Stage: Lower, In: closed, Out: full,
		Purpose: "turn values into words and cases into branches",
		After: []Need{
			{"choose-layouts", "it follows the layouts"},
			{"limit-arguments", "a tail call in Low has all its arguments in registers"},
		},
		Run: infallible(func(u *Unit) { u.Low = lower.Data(u.Core, u.layouts, u.LinkedWithC) }),
	}, {
		Name: "static-data", Stage: Lower, In: full, Out: static,
		Purpose: "put strings and plain functions in constant memory",
		Run:     changeLow(lower.StaticData),
	}, {
		Name: "insert-barriers", Stage: Lower, In: static, Out: guarded,
		Purpose: "tell the collector of each update that may store a young pointer",
		After:   []Need{{"static-data", "a static value needs no barrier"}},
		Run:     changeLow(lower.InsertBarriers),
	}, {
		Name: "outline-allocation", Stage: Lower, In: guarded, Out: guarded, Optional: true,
		Purpose: "share the allocation code of functions that have very much of it",
		Run:     changeLow(lower.OutlineAllocation),
	}, {
		Name: "split-blocks", Stage: Lower, In: guarded, Out: guarded, Optional: true,
		Purpose: "move very long blocks into short functions",
		After:   []Need{{"outline-allocation", "the parts are too short for it to notice"}},
		Run:     changeLow(lower.SplitBlocks),
	}, {
		Name: "lower-allocation", Stage: Lower, In: guarded, Out: machine,
		Purpose: "allocate inline, by bumping the cursor of a size class",
		Run:     changeLow(lower.Allocation),
	}, {
		Name: "clean-cfg", Stage: Lower, In: machine, Out: machine, Optional: true,
		Purpose: "merge blocks and drop results that nothing reads",
		Run:     changeLow(lower.CleanCFG),
	}, {
		Name: "keep-branches", Stage: Lower, In: machine, Out: machine, Optional: true, Level: 1,
		Purpose: "keep the choice of which pointer to follow a branch",
		After:   []Need{{"clean-cfg", "the two arms must lead straight to one block"}},
		Run:     changeLow(lower.KeepBranches),
	}}
}

func emitRows() []Pass {
	return []Pass{{
		Name: "emit-c", Stage: Emit, In: inLow(low.Machine()), Out: Language{Name: "C", Family: Target},
		Purpose: "write the program as C",
		Run:     infallible(func(u *Unit) { u.Output = emit.C(u.Low) }),
	}}
}

func inCore(l *core.Language) Language {
	return Language{l.Name, Core, func(u *Unit) error { return l.Verify(u.Core) }}
}

func inLow(l low.Language) Language {
	return Language{l.Name, Low, func(u *Unit) error { return low.Verify(u.Low, l) }}
}

func infallible(run func(*Unit)) func(*Unit) error {
	return func(u *Unit) error {
		run(u)
		return nil
	}
}

func changeCore(pass func(*core.Program)) func(*Unit) error {
	return infallible(func(u *Unit) { pass(u.Core) })
}

func changeLow(pass func(*low.Program)) func(*Unit) error {
	return infallible(func(u *Unit) { pass(u.Low) })
}
