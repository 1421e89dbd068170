package passes

import "pawns/passes/internal/typing"

func typingRows() []Pass {
	return []Pass{{
		Name: "declare-types", Stage: Type, In: desugared(), Out: desugared(),
		Purpose: "turn declarations into types, and clauses into contracts",
		Run:     infallible(func(u *Unit) { typing.DeclareTypes(u.Surface, &u.Diagnostics) }),
	}, {
		Name: "typecheck", Stage: Type, In: desugared(), Out: typed(),
		Purpose: "infer the type of every expression",
		After:   []Need{{"declare-types", "a use of a function or constructor needs its type"}},
		Run:     infallible(func(u *Unit) { typing.Typecheck(u.Surface, &u.Diagnostics) }),
	}}
}

func typed() Language {
	l := desugared()
	l.Name = "Typed"
	return l
}
