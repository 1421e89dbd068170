package passes

import (
	"pawns/passes/analysis"
	"pawns/passes/internal/closure"
	"pawns/passes/internal/escape"
	"pawns/passes/internal/foreign"
	"pawns/passes/internal/optimise"
)

// middleRows optimise Core, and make it first order.
func middleRows(l languages) []Pass {
	return []Pass{{
		Name: "erase-annotations", Stage: Optimise, In: l.annotated, Out: l.erased,
		Purpose: "drop the marks, which only the checks need",
		Run:     changeCore(optimise.EraseAnnotations), Preserves: []string{analysis.CallGraph.Name, analysis.Liveness.Name},
	}, {
		Name: "save-state", Stage: Optimise, In: l.erased, Out: l.stateless,
		Purpose: "make state variables static cells, saved and restored around private use",
		Run:     changeCore(optimise.SaveState),
	}, {
		Name: "expose-to-c", Stage: Optimise, In: l.stateless, Out: l.stateless,
		Purpose: "give an entry to each function that hand-written C may call",
		Run:     infallible(func(u *Unit) { u.seenByC = foreign.ExposeToC(u.Core, u.Root, u.LinkedWithC) }),
	}, {
		Name: "expand-primitives", Stage: Optimise, In: l.stateless, Out: l.stateless,
		Purpose: "replace uses of primitive functions by their operators",
		After: []Need{
			{"save-state", "a call tells which state variables it uses, and an operator does not"},
			{"expose-to-c", "C may call a primitive"},
		},
		Run: changeCore(optimise.ExpandPrimitives),
	}, {
		Name: "erase-casts", Stage: Optimise, In: l.stateless, Out: l.stateless,
		Purpose: "make each use of a polymorphic local a copy",
		After:   []Need{{"save-state", "it reads contracts in types that this may forget"}},
		Run:     changeCore(optimise.EraseCasts),
	}, {
		Name: "cache-constants", Stage: Optimise, In: l.stateless, Out: l.stateless,
		Purpose: "evaluate each constant at most once",
		Run:     changeCore(optimise.CacheConstants),
	}, {
		Name: "prune", Stage: Optimise, In: l.stateless, Out: l.stateless, Optional: true,
		Purpose: "drop what neither main nor C can reach",
		After:   []Need{{"expand-primitives", "every function left must have a body or be C"}},
		Run:     changeCore(optimise.Prune),
	}, {
		Name: "monomorphise", Stage: Optimise, In: l.stateless, Out: l.stateless, Optional: true, Level: 2,
		Purpose: "copy each polymorphic function for the types that it is used at",
		After:   []Need{{"erase-casts", "the types that it reads must be true"}},
		Run:     changeCore(optimise.Monomorphise),
	}, {
		Name: "uncurry", Stage: Optimise, In: l.stateless, Out: l.stateless, Optional: true, Level: 2,
		Purpose: "pass a function the arguments that its result would get at once",
		Run:     changeCore(optimise.Uncurry),
	}, {
		Name: "inline", Stage: Optimise, In: l.stateless, Out: l.stateless, Optional: true, Level: 2,
		Purpose: "put the bodies of small or seldom called functions in place of calls",
		After:   []Need{{"monomorphise", "it does not instantiate types"}},
		Run:     counting("calls inlined", optimise.Inline),
	}, {
		Name: "call-directly", Stage: Optimise, In: l.stateless, Out: l.stateless, Optional: true, Level: 1,
		Purpose: "call the function of a closure that is known",
		After:   []Need{{"inline", "it shows the closures that functions return"}},
		Run:     changeCore(optimise.CallDirectly),
	}, {
		Name: "specialise", Stage: Optimise, In: l.stateless, Out: l.stateless, Optional: true, Level: 2,
		Purpose: "copy each higher-order function for the known functions that it is passed",
		Run:     changeCore(optimise.Specialise),
	}, {
		Name: "inline-late", Stage: Optimise, In: l.stateless, Out: l.stateless, Optional: true, Level: 2,
		Purpose: "inline again",
		After:   []Need{{"specialise", "it makes unknown calls known"}},
		Run:     counting("calls inlined", optimise.Inline),
	}, {
		Name: "fold-constants", Stage: Optimise, In: l.stateless, Out: l.stateless, Optional: true, Level: 1,
		Purpose: "do the arithmetic whose operands are known",
		Run:     changeCore(optimise.FoldConstants),
	}, {
		Name: "unbox-refs", Stage: Optimise, In: l.stateless, Out: l.stateless, Optional: true, Level: 1,
		Purpose: "keep in variables the contents of refs that do not escape",
		After:   []Need{{"inline-late", "a ref that is passed to a function escapes"}},
		Run:     changeCore(optimise.UnboxRefs),
	}, {
		Name: "case-of-case", Stage: Optimise, In: l.stateless, Out: l.stateless, Optional: true, Level: 1,
		Purpose: "jump straight to the alternative that a known value chooses",
		Run:     changeCore(optimise.CaseOfCase),
	}, {
		Name: "unbox-joins", Stage: Optimise, In: l.stateless, Out: l.stateless, Optional: true, Level: 1,
		Purpose: "pass a join point the fields of a value that it takes apart",
		After:   []Need{{"case-of-case", "it makes alternatives join points"}},
		Run:     changeCore(optimise.UnboxJoins),
	}, {
		Name: "simplify", Stage: Optimise, In: l.stateless, Out: l.stateless, Optional: true, Level: 1,
		Purpose: "resolve cases and fields of known constructors",
		After:   []Need{{"unbox-joins", "it moves reads to where the value is built"}},
		Run:     changeCore(optimise.Simplify),
	}, {
		Name: "remove-dead-code", Stage: Optimise, In: l.stateless, Out: l.stateless, Optional: true, Level: 1,
		Purpose: "drop the values that nothing reads",
		After:   []Need{{"simplify", "it leaves cells that nothing reads"}},
		Run:     changeCore(optimise.RemoveDeadCode),
	}, {
		Name: "prune-late", Stage: Optimise, In: l.stateless, Out: l.stateless, Optional: true, Level: 1,
		Purpose: "drop the functions that copies and inlining have replaced",
		Run:     changeCore(optimise.Prune),
	}, {
		Name: "static-constructors", Stage: Optimise, In: l.stateless, Out: l.stateless, Optional: true, Level: 1,
		Purpose: "build constant data before the program starts",
		After:   []Need{{"remove-dead-code", "a pointer that nothing uses updates nothing"}},
		Run:     changeCore(optimise.StaticConstructors),
	}, {
		Name: "ownership", Stage: Optimise, In: l.stateless, Out: l.stateless, Optional: true, Level: 2,
		Purpose: "find the cells that each function may dispose of",
		After:   []Need{{"static-constructors", "it must know of all the data that may be static"}},
		Run:     (*Unit).planReuse, Preserves: everything(),
		Dump: func(u *Unit, keep func(string) bool) string { return must(u, u.ownership()).Dump(u.Core, keep) },
	}, {
		Name: "reuse-cells", Stage: Optimise, In: l.stateless, Out: l.stateless, Optional: true, Level: 2,
		Purpose: "overwrite a dead cell in place of allocating one",
		After:   []Need{{"ownership", "it follows the plans, and does nothing without them"}},
		Run:     infallible((*Unit).reuseCells),
	}, {
		Name: "closure-convert", Stage: Close, In: l.stateless, Out: l.closed,
		Purpose: "make function values closures, and write the code that applies them",
		After:   []Need{{"expand-primitives", "a primitive has no code for a closure to run"}},
		Run:     changeCore(closure.Convert),
	}, {
		Name: "expose-tail-calls", Stage: Close, In: l.closed, Out: l.closed,
		Purpose: "return each value where it is computed",
		After:   []Need{{"closure-convert", "it leaves every unknown call inside a join"}},
		Run:     changeCore(closure.ExposeTailCalls),
	}, {
		Name: "trmc", Stage: Close, In: l.closed, Out: l.closed, Optional: true, Level: 1,
		Purpose: "build a cell before the recursive call that fills it",
		After:   []Need{{"expose-tail-calls", "it looks for a call, constructors and a return in one block"}},
		Run:     changeCore(closure.TRMC),
	}, {
		Name: "skip-links", Stage: Close, In: l.closed, Out: l.closed, Optional: true, Level: 2,
		Purpose: "drop the stores that link a reused cell where it already is",
		After:   []Need{{"trmc", "it makes those stores"}},
		Run:     changeCore(closure.SkipLinks),
	}, {
		Name: "unroll-recursion", Stage: Close, In: l.closed, Out: l.closed, Optional: true, Level: 2,
		Purpose: "inline one level of each small recursive function",
		After:   []Need{{"trmc", "it would hide the call from a constructor"}},
		Run:     changeCore(optimise.UnrollRecursion),
	}, {
		Name: "inline-base-cases", Stage: Close, In: l.closed, Out: l.closed, Optional: true, Level: 2,
		Purpose: "test for the base case before a recursive call, not after",
		After:   []Need{{"unroll-recursion", "it makes functions too large to unroll"}},
		Run:     changeCore(optimise.InlineBaseCases),
	}, {
		Name: "loopify", Stage: Close, In: l.closed, Out: l.closed, Optional: true, Level: 1,
		Purpose: "turn self tail calls into loops",
		After: []Need{
			{"expose-tail-calls", "only a call just before a return is seen as a tail call"},
			{"trmc", "it makes tail calls"},
		},
		Run: changeCore(closure.Loopify),
	}, {
		Name: "stack-allocate", Stage: Close, In: l.closed, Out: l.closed, Optional: true, Level: 2,
		Purpose: "build in its function's frame each cell that does not outlive it",
		After: []Need{
			{"expose-tail-calls", "it must see each tail call that a frame would stand in the way of"},
			{"loopify", "a loop can have cells on the stack, and a self tail call cannot"},
		},
		Run: infallible(func(u *Unit) { u.heapReasons = escape.StackAllocate(u.Core) }),
	}, {
		Name: "limit-arguments", Stage: Close, In: l.closed, Out: l.closed,
		Purpose: "pass arguments beyond the sixth through static cells",
		After: []Need{
			{"loopify", "a loop can keep any number of variables"},
			{"stack-allocate", "what goes through a static cell seems to escape"},
		},
		Run: changeCore(closure.LimitArguments),
	}}
}
