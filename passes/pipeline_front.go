package passes

import (
	"pawns/passes/internal/checks"
	"pawns/passes/internal/desugar"
	"pawns/passes/internal/flatten"
	"pawns/passes/internal/patterns"
	"pawns/passes/internal/read"
	"pawns/passes/internal/statevars"
	"pawns/passes/internal/typing"
)

// frontRows take text to checked Core.
func frontRows(l languages) []Pass {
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
		Run:     checkSurface(patterns.CheckCoverage),
	}, {
		Name: "name-lambdas", Stage: Type, In: l.typed, Out: l.noLambdas,
		Purpose: "make each lambda a function of its free variables",
		Run:     checkSurface(flatten.NameLambdas),
	}, {
		Name: "compile-patterns", Stage: Type, In: l.noLambdas, Out: l.matched,
		Purpose: "turn nested patterns into trees of one-level tests",
		After:   []Need{{"name-lambdas", "it finds free variables by the patterns of the source"}},
		Run:     checkSurface(patterns.CompilePatterns),
	}, {
		Name: "flatten", Stage: Type, In: l.matched, Out: l.annotated,
		Purpose: "name every intermediate value",
		Run:     infallible(func(u *Unit) { u.Core = flatten.Flatten(u.Surface) }),
	}, {
		Name: "check-state", Stage: Type, In: l.annotated, Out: l.annotated,
		Purpose: "check that state variables are initialised once, before any use",
		Run:     infallible(func(u *Unit) { statevars.CheckState(u.Core, &u.Diagnostics) }),
	}, {
		Name: "liveness", Stage: Analyse, In: l.annotated, Out: l.annotated,
		Purpose: "find where each variable is used for the last time",
		Run:     computes((*Unit).liveness), Preserves: everything(),
		Dump: func(u *Unit, keep func(string) bool) string {
			return checks.DumpLiveness(u.Core, must(u, u.liveness()), keep)
		},
	}, {
		Name: "compile-conditions", Stage: Analyse, In: l.annotated, Out: l.annotated,
		Purpose: "turn each pre- and postcondition into an alias set",
		Run:     computes((*Unit).contracts), Preserves: everything(),
		Dump: func(u *Unit, keep func(string) bool) string {
			return checks.DumpConditions(u.Core, must(u, u.contracts()).Sets, keep)
		},
	}, {
		Name: "sharing", Stage: Analyse, In: l.annotated, Out: l.annotated,
		Purpose: "compute the alias set at each statement",
		After: []Need{
			{"liveness", "it drops a variable when it dies"},
			{"compile-conditions", "a call adds the postcondition of its callee"},
		},
		Run: computes((*Unit).engine), Preserves: everything(),
		Dump: func(u *Unit, keep func(string) bool) string {
			return checks.DumpSharing(u.Core, u.Sharing(), u.Analysis, keep)
		},
	}, {
		Name: "check-arrows", Stage: Analyse, In: l.annotated, Out: l.annotated, After: readsFindings,
		Purpose: "reject a function value that does more than its expected arrow allows",
		Run:     checkFindings(checks.CheckArrows), Preserves: everything(),
	}, {
		Name: "check-updates", Stage: Analyse, In: l.annotated, Out: l.annotated, After: readsFindings,
		Purpose: "reject a change to what is unmarked, immutable or abstract",
		Run:     checkFindings(checks.CheckUpdates), Preserves: everything(),
	}, {
		Name: "check-conditions", Stage: Analyse, In: l.annotated, Out: l.annotated, After: readsFindings,
		Purpose: "reject sharing beyond a pre- or postcondition",
		Run:     checkFindings(checks.CheckConditions), Preserves: everything(),
	}, {
		Name: "check-escapes", Stage: Analyse, In: l.annotated, Out: l.annotated, After: readsFindings,
		Purpose: "reject a state variable that reaches code where it is not defined",
		Run:     checkFindings(checks.CheckEscapes), Preserves: everything(),
	}}
}
