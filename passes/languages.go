package passes

import (
	"pawns/ir/core"
	"pawns/ir/low"
	"pawns/ir/surface"
)

// languages holds those that the rows of the pipeline name.
type languages struct {
	parsed, copied, resolved, noAliases, statements, noBrackets, noOperators Language
	noAndOr, noIf, desugared, typed, noLambdas, matched                      Language
	annotated, erased, stateless, closed                                     Language
	full, static, guarded, machine                                           Language
}

func newLanguages() (l languages) {
	type forms = []surface.Form
	last := surface.Parsed()
	// next derives a Surface language from the one before it.
	next := func(name string, added, removed forms) Language {
		last = &surface.Language{Name: name, Parent: last, Added: added, Removed: removed}
		return inSurface(last)
	}
	l.parsed = inSurface(last)
	l.copied = next("Copied", nil, forms{surface.RenamingForm})
	l.resolved = next("Resolved",
		forms{surface.FormOf[*surface.Local](), surface.FormOf[*surface.Global](), surface.FormOf[*surface.StateVar]()},
		forms{surface.FormOf[*surface.Ident](), surface.ImportForm, surface.SignatureForm})
	l.noAliases = next("NoAliases", nil, forms{surface.AliasForm, surface.SpecDeclForm, surface.NamedSpecForm})
	l.statements = next("Statements",
		forms{surface.FormOf[*surface.Statement]()},
		forms{surface.FormOf[*surface.Marked](), surface.FormOf[*surface.Marking]()})
	l.noBrackets = next("NoBrackets",
		forms{surface.FormOf[*surface.Construct]()},
		forms{surface.FormOf[*surface.List](), surface.FormOf[*surface.Tuple]()})
	l.noOperators = next("NoOperators",
		forms{surface.FormOf[*surface.Prim]()},
		forms{surface.FormOf[*surface.Binary](), surface.FormOf[*surface.Negate](), surface.FormOf[*surface.Operator]()})
	l.noAndOr = next("NoAndOr", nil, forms{surface.AndOrForm})
	l.noIf = next("NoIf", nil, forms{surface.FormOf[*surface.If]()})
	l.desugared = next("Desugared", nil, forms{surface.FormOf[*surface.Con]()})
	l.typed = next("Typed", nil, nil)
	l.noLambdas = next("NoLambdas", forms{surface.FormOf[*surface.Enclose]()}, forms{surface.FormOf[*surface.Lambda]()})
	// Case stays for the conditions in signatures, which are not compiled.
	l.matched = next("Matched", forms{
		surface.FormOf[*surface.Match](), surface.FormOf[*surface.Switch](), surface.FormOf[*surface.Field](),
		surface.FormOf[*surface.Fork](), surface.FormOf[*surface.Goto](), surface.FormOf[*surface.Miss](),
	}, nil)

	l.annotated, l.erased = inCore(core.Annotated()), inCore(core.Erased())
	l.stateless, l.closed = inCore(core.Stateless()), inCore(core.Closed())
	l.full, l.static, l.guarded, l.machine = inLow(low.Full()), inLow(low.Static()), inLow(low.Guarded()), inLow(low.Machine())
	return l
}

func inSurface(l *surface.Language) Language {
	return Language{l.Name, Surface, func(u *Unit) error { return l.Verify(u.Surface) }}
}

func inCore(l *core.Language) Language {
	return Language{l.Name, Core, func(u *Unit) error { return l.Verify(u.Core) }}
}

func inLow(l low.Language) Language {
	return Language{l.Name, Low, func(u *Unit) error { return low.Verify(u.Low, l) }}
}
