package passes

import (
	"pawns/passes/internal/alias"
	"pawns/passes/internal/analyse"
	"pawns/passes/internal/closure"
	"pawns/passes/internal/desugar"
	"pawns/passes/internal/emit"
	"pawns/passes/internal/flatten"
	"pawns/passes/internal/foreign"
	"pawns/passes/internal/liveness"
	"pawns/passes/internal/lower"
	"pawns/passes/internal/optimise"
	"pawns/passes/internal/read"
	"pawns/passes/internal/typing"
)

// Pipeline returns the passes in order. The slice is the caller's to change.
func Pipeline() []Pass {
	l := newLanguages()
	readsFindings := []Need{{"sharing", "it reads what the analysis found"}}
	return []Pass{{
		Name: "parse", Stage: Read, In: Language{Name: "Text", Family: Text}, Out: l.parsed,
		Purpose: "read the program and the prelude into trees",
		Run:     infallible(func(u *Unit) { u.Surface = read.Parse(u.Root, u.Loader.Prelude(), &u.Diagnostics) }),
	}, {
		Name: "resolve-imports", Stage: Read, In: l.parsed, Out: l.parsed,
		Purpose: "find and read the imported modules",
		Run:     infallible(func(u *Unit) { read.ResolveImports(u.Surface, u.Loader, &u.Diagnostics) }),
	}, {
		Name: "expand-renaming", Stage: Read, In: l.parsed, Out: l.copied,
		Purpose: "copy the functions that a renaming names",
		After:   []Need{{"resolve-imports", "the original may be in another module"}},
		Run:     checkSurface(read.ExpandRenaming),
	}, {
		Name: "resolve-names", Stage: Read, In: l.copied, Out: l.resolved,
		Purpose: "find what each name means, and merge the modules",
		After:   []Need{{"expand-renaming", "a copy is a definition like any other"}},
		Run:     checkSurface(read.ResolveNames),
	}, {
		Name: "expand-aliases", Stage: Desugar, In: l.resolved, Out: l.noAliases,
		Purpose: "replace type aliases and named specs by their definitions",
		After:   []Need{{"resolve-names", "a definition must mean the same wherever it is copied"}},
		Run:     checkSurface(desugar.ExpandAliases),
	}, {
		Name: "collect-marks", Stage: Desugar, In: l.noAliases, Out: l.statements,
		Purpose: "move each ! mark to the statement that it covers",
		After:   []Need{{"resolve-names", "only a variable can be marked"}},
		Run:     checkSurface(desugar.CollectMarks),
	}, {
		Name: "remove-list-sugar", Stage: Desugar, In: l.statements, Out: l.noBrackets,
		Purpose: "write lists and pairs with constructors",
		After:   []Need{{"resolve-names", "then no declaration shadows Cons, Nil or Pair"}},
		Run:     changeSurface(desugar.RemoveListSugar),
	}, {
		Name: "remove-operators", Stage: Desugar, In: l.noBrackets, Out: l.noOperators,
		Purpose: "make operators primitives, constructors or lambdas",
		After:   []Need{{"resolve-names", "then no declaration shadows Cons"}},
		Run:     changeSurface(desugar.RemoveOperators),
	}, {
		Name: "remove-and-or", Stage: Desugar, In: l.noOperators, Out: l.noAndOr,
		Purpose: "write && and || with if",
		After:   []Need{{"remove-operators", "it removes every other Binary, and (&&) becomes one"}},
		Run:     changeSurface(desugar.RemoveAndOr),
	}, {
		Name: "remove-if", Stage: Desugar, In: l.noAndOr, Out: l.noIf,
		Purpose: "write if with case",
		After:   []Need{{"remove-and-or", "it makes ifs"}},
		Run:     changeSurface(desugar.RemoveIf),
	}, {
		Name: "saturate-constructors", Stage: Desugar, In: l.noIf, Out: l.desugared,
		Purpose: "give every constructor all its arguments",
		After:   []Need{{"resolve-names", "a constructor's name must tell its arity"}},
		Run:     changeSurface(desugar.SaturateConstructors),
	}, {
		Name: "declare-types", Stage: Type, In: l.desugared, Out: l.desugared,
		Purpose: "turn declarations into types, and clauses into contracts",
		Run:     checkSurface(typing.DeclareTypes),
	}, {
		Name: "typecheck", Stage: Type, In: l.desugared, Out: l.typed,
		Purpose: "infer the type of every expression",
		After:   []Need{{"declare-types", "a use of a function or constructor needs its type"}},
		Run:     checkSurface(typing.Typecheck),
	}, {
		Name: "check-coverage", Stage: Type, In: l.typed, Out: l.typed, Optional: true,
		Purpose: "warn of each case that can miss",
		Run:     checkSurface(flatten.CheckCoverage),
	}, {
		Name: "name-lambdas", Stage: Type, In: l.typed, Out: l.noLambdas,
		Purpose: "make each lambda a function of its free variables",
		Run:     changeSurface(flatten.NameLambdas),
	}, {
		Name: "compile-patterns", Stage: Type, In: l.noLambdas, Out: l.matched,
		Purpose: "turn nested patterns into trees of one-level tests",
		After:   []Need{{"name-lambdas", "it finds free variables by the patterns of the source"}},
		Run:     checkSurface(flatten.CompilePatterns),
	}, {
		Name: "flatten", Stage: Type, In: l.matched, Out: l.annotated,
		Purpose: "name every intermediate value",
		Run:     infallible(func(u *Unit) { u.Core = flatten.Flatten(u.Surface) }),
	}, {
		Name: "check-state", Stage: Type, In: l.annotated, Out: l.annotated,
		Purpose: "check that state variables are initialised once, before any use",
		Run:     infallible(func(u *Unit) { flatten.CheckState(u.Core, &u.Diagnostics) }),
	}, {
		Name: "liveness", Stage: Analyse, In: l.annotated, Out: l.annotated,
		Purpose: "find where each variable is used for the last time",
		Run:     infallible(func(u *Unit) { u.deaths = liveness.OfProgram(u.Core) }),
		Dump:    func(u *Unit, keep func(string) bool) string { return analyse.DumpLiveness(u.Core, u.deaths, keep) },
	}, {
		Name: "compile-conditions", Stage: Analyse, In: l.annotated, Out: l.annotated,
		Purpose: "turn each pre- and postcondition into an alias set",
		Run:     infallible(func(u *Unit) { u.analysis = alias.New(u.Core, u.Analysis) }),
		Dump:    func(u *Unit, keep func(string) bool) string { return analyse.DumpConditions(u.Core, u.analysis, keep) },
	}, {
		Name: "sharing", Stage: Analyse, In: l.annotated, Out: l.annotated,
		Purpose: "compute the alias set at each statement",
		After: []Need{
			{"liveness", "it drops a variable when it dies"},
			{"compile-conditions", "a call adds the postcondition of its callee"},
		},
		Run:  infallible(func(u *Unit) { u.analysis.Run(u.deaths) }),
		Dump: func(u *Unit, keep func(string) bool) string { return analyse.DumpSharing(u.Core, u.analysis, keep) },
	}, {
		Name: "check-arrows", Stage: Analyse, In: l.annotated, Out: l.annotated, After: readsFindings,
		Purpose: "reject a function value that does more than its expected arrow allows",
		Run:     infallible(func(u *Unit) { analyse.CheckArrows(u.analysis, &u.Diagnostics) }),
	}, {
		Name: "check-updates", Stage: Analyse, In: l.annotated, Out: l.annotated, After: readsFindings,
		Purpose: "reject a change to what is unmarked, immutable or abstract",
		Run:     infallible(func(u *Unit) { analyse.CheckUpdates(u.Core, u.analysis, &u.Diagnostics) }),
	}, {
		Name: "check-conditions", Stage: Analyse, In: l.annotated, Out: l.annotated, After: readsFindings,
		Purpose: "reject sharing beyond a pre- or postcondition",
		Run:     infallible(func(u *Unit) { analyse.CheckConditions(u.Core, u.analysis, &u.Diagnostics) }),
	}, {
		Name: "check-escapes", Stage: Analyse, In: l.annotated, Out: l.annotated, After: readsFindings,
		Purpose: "reject a state variable that reaches code where it is not defined",
		Run:     infallible(func(u *Unit) { analyse.CheckEscapes(u.analysis, &u.Diagnostics) }),
	}, {
		Name: "erase-annotations", Stage: Optimise, In: l.annotated, Out: l.erased,
		Purpose: "drop the marks, which only the checks need",
		Run:     changeCore(optimise.EraseAnnotations),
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
		Run:     changeCore(optimise.Inline),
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
		Run:     changeCore(optimise.Inline),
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
		Name: "limit-arguments", Stage: Close, In: l.closed, Out: l.closed,
		Purpose: "pass arguments beyond the sixth through static cells",
		After:   []Need{{"loopify", "a loop can keep any number of variables"}},
		Run:     changeCore(closure.LimitArguments),
	}, {
		Name: "choose-layouts", Stage: Lower, In: l.closed, Out: l.closed,
		Purpose: "give each constructor its number or tag",
		Run:     infallible(func(u *Unit) { u.layouts = lower.ChooseLayouts(u.Core) }),
		Dump:    func(u *Unit, _ func(string) bool) string { return u.layouts.String() },
	}, {
		Name: "write-side-unit", Stage: Lower, In: l.closed, Out: l.closed,
		Purpose: "write the header for C, and the as_C bodies with their glue",
		After:   []Need{{"choose-layouts", "C builds and takes apart the same cells"}},
		Run:     infallible(func(u *Unit) { u.Side = foreign.WriteSideUnit(u.interfaceToC(), u.Core, u.layouts) }),
		Dump:    func(u *Unit, _ func(string) bool) string { return u.Side.Unit },
	}, {
		Name: "lower-data", Stage: Lower, In: l.closed, Out: l.full,
		Purpose: "turn values into words and cases into branches",
		After: []Need{
			{"choose-layouts", "it follows the layouts"},
			{"write-side-unit", "it exports what the side unit uses"},
			{"limit-arguments", "a tail call in Low has all its arguments in registers"},
		},
		Run: infallible(func(u *Unit) { u.Low = lower.Data(u.Core, u.layouts, u.Side) }),
	}, {
		Name: "static-data", Stage: Lower, In: l.full, Out: l.static,
		Purpose: "put strings and plain functions in constant memory",
		Run:     changeLow(lower.StaticData),
	}, {
		Name: "insert-barriers", Stage: Lower, In: l.static, Out: l.guarded,
		Purpose: "tell the collector of each update that may store a young pointer",
		After:   []Need{{"static-data", "a static value needs no barrier"}},
		Run:     changeLow(lower.InsertBarriers),
	}, {
		Name: "outline-allocation", Stage: Lower, In: l.guarded, Out: l.guarded, Optional: true,
		Purpose: "share the allocation code of functions that have very much of it",
		Run:     changeLow(lower.OutlineAllocation),
	}, {
		Name: "split-blocks", Stage: Lower, In: l.guarded, Out: l.guarded, Optional: true,
		Purpose: "move very long blocks into short functions",
		After:   []Need{{"outline-allocation", "the parts are too short for it to notice"}},
		Run:     changeLow(lower.SplitBlocks),
	}, {
		Name: "merge-allocations", Stage: Lower, In: l.guarded, Out: l.guarded, Optional: true, Level: 1,
		Purpose: "take neighbouring cells of one size with one test of the limit",
		After:   []Need{{"split-blocks", "it finds long blocks, which the tests of the limit would cut up"}},
		Run:     changeLow(lower.MergeAllocations),
	}, {
		Name: "lower-allocation", Stage: Lower, In: l.guarded, Out: l.machine,
		Purpose: "allocate inline, by bumping the cursor of a size class",
		Run:     changeLow(lower.Allocation),
	}, {
		Name: "clean-cfg", Stage: Lower, In: l.machine, Out: l.machine, Optional: true,
		Purpose: "merge blocks and drop results that nothing reads",
		Run:     changeLow(lower.CleanCFG),
	}, {
		Name: "keep-branches", Stage: Lower, In: l.machine, Out: l.machine, Optional: true, Level: 1,
		Purpose: "keep the choice of which pointer to follow a branch",
		After:   []Need{{"clean-cfg", "the two arms must lead straight to one block"}},
		Run:     changeLow(lower.KeepBranches),
	}, {
		Name: "advance-loads", Stage: Lower, In: l.machine, Out: l.machine, Optional: true, Level: 1,
		Purpose: "do the first load of a loop before each jump to it",
		After:   []Need{{"keep-branches", "it looks for a parameter that is loaded from"}},
		Run:     changeLow(lower.AdvanceLoads),
	}, {
		Name: "emit-c", Stage: Emit, In: l.machine, Out: Language{Name: "C", Family: Target}, Backend: BackendC,
		Purpose: "write the program as C",
		Run:     infallible(func(u *Unit) { u.Output = emit.C(u.Low) }),
	}, {
		Name: "emit-llvm", Stage: Emit, In: l.machine, Out: Language{Name: "LLVM", Family: Target}, Backend: BackendLLVM,
		Purpose: "write the program as LLVM IR",
		Run:     infallible(func(u *Unit) { u.Output = emit.LLVM(u.Low) }),
	}}
}
