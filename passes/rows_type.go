package passes

import (
	"pawns/ir/core"
	"pawns/ir/surface"
	"pawns/passes/internal/flatten"
)

func typeRows() []Pass {
	in, annotated := typed(), inCore(core.Annotated())
	lifted, matched := surfaceLanguage(liftedLanguage()), surfaceLanguage(matchedLanguage())
	return []Pass{{
		Name: "check-coverage", Stage: Type, In: in, Out: in, Optional: true,
		Purpose: "warn of each case that can miss",
		Run:     infallible(func(u *Unit) { flatten.CheckCoverage(u.Surface, &u.Diagnostics) }),
	}, {
		Name: "name-lambdas", Stage: Type, In: in, Out: lifted,
		Purpose: "make each lambda a function of its free variables",
		Run:     infallible(func(u *Unit) { flatten.NameLambdas(u.Surface) }),
	}, {
		Name: "compile-patterns", Stage: Type, In: lifted, Out: matched,
		Purpose: "turn nested patterns into trees of one-level tests",
		After:   []Need{{"name-lambdas", "it finds free variables by the patterns of the source"}},
		Run:     infallible(func(u *Unit) { flatten.CompilePatterns(u.Surface, &u.Diagnostics) }),
	}, {
		Name: "flatten", Stage: Type, In: matched, Out: annotated,
		Purpose: "name every intermediate value",
		Run:     infallible(func(u *Unit) { u.Core = flatten.Flatten(u.Surface, u.Root) }),
	}, {
		Name: "check-state", Stage: Type, In: annotated, Out: annotated,
		Purpose: "check that state variables are initialised once, before any use",
		Run:     infallible(func(u *Unit) { flatten.CheckState(u.Core, &u.Diagnostics) }),
	}}
}

func liftedLanguage() *surface.Language {
	parent := surface.Parsed()
	for _, step := range surfaceSteps() {
		parent = &surface.Language{Parent: parent, Added: step.added, Removed: step.removed}
	}
	return &surface.Language{
		Name: "NoLambdas", Parent: parent,
		Added: []surface.Form{surface.FormOf[*surface.Enclose]()}, Removed: []surface.Form{surface.FormOf[*surface.Lambda]()},
	}
}

// matchedLanguage keeps Case for the conditions in signatures, which are not compiled.
func matchedLanguage() *surface.Language {
	return &surface.Language{Name: "Matched", Parent: liftedLanguage(), Added: []surface.Form{
		surface.FormOf[*surface.Match](), surface.FormOf[*surface.Switch](), surface.FormOf[*surface.Field](),
		surface.FormOf[*surface.Fork](), surface.FormOf[*surface.Goto](), surface.FormOf[*surface.Miss](),
	}}
}
