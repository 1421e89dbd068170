package passes

import (
	"pawns/ir/source"
	"pawns/ir/surface"
	"pawns/passes/internal/desugar"
	"pawns/passes/internal/read"
)

// surfaceStep is a pass from one Surface language to the next: the forms that it
// adds and removes define the language it leaves.
type surfaceStep struct {
	name, purpose  string
	stage          Stage
	language       string
	added, removed []surface.Form
	after          []Need
	run            func(*surface.Program, *source.Diagnostics)
}

func surfaceSteps() []surfaceStep {
	type forms = []surface.Form
	return []surfaceStep{{
		name: "expand-renaming", stage: Read, language: "Copied", run: read.ExpandRenaming,
		purpose: "copy the functions that a renaming names",
		removed: forms{surface.RenamingForm},
	}, {
		name: "resolve-names", stage: Read, language: "Resolved", run: read.ResolveNames,
		purpose: "find what each name means, and merge the modules",
		added:   forms{surface.FormOf[*surface.Local](), surface.FormOf[*surface.Global](), surface.FormOf[*surface.StateVar]()},
		removed: forms{surface.FormOf[*surface.Ident](), surface.ImportForm, surface.SignatureForm},
		after:   []Need{{"expand-renaming", "a copy is a definition like any other"}},
	}, {
		name: "expand-aliases", stage: Desugar, language: "NoAliases", run: desugar.ExpandAliases,
		purpose: "replace type aliases and named specs by their definitions",
		removed: forms{surface.AliasForm, surface.SpecDeclForm, surface.NamedSpecForm},
		after:   []Need{{"resolve-names", "a definition must mean the same wherever it is copied"}},
	}, {
		name: "collect-marks", stage: Desugar, language: "Statements", run: desugar.CollectMarks,
		purpose: "move each ! mark to the statement that it covers",
		added:   forms{surface.FormOf[*surface.Statement]()},
		removed: forms{surface.FormOf[*surface.Marked](), surface.FormOf[*surface.Marking]()},
		after:   []Need{{"resolve-names", "only a variable can be marked"}},
	}, {
		name: "remove-list-sugar", stage: Desugar, language: "NoBrackets", run: silent(desugar.RemoveListSugar),
		purpose: "write lists and pairs with constructors",
		added:   forms{surface.FormOf[*surface.Construct]()},
		removed: forms{surface.FormOf[*surface.List](), surface.FormOf[*surface.Tuple]()},
		after:   []Need{{"resolve-names", "then no declaration shadows Cons, Nil or Pair"}},
	}, {
		name: "remove-operators", stage: Desugar, language: "NoOperators", run: silent(desugar.RemoveOperators),
		purpose: "make operators primitives, constructors or lambdas",
		added:   forms{surface.FormOf[*surface.Prim]()},
		removed: forms{surface.FormOf[*surface.Binary](), surface.FormOf[*surface.Negate](), surface.FormOf[*surface.Operator]()},
		after:   []Need{{"resolve-names", "then no declaration shadows Cons"}},
	}, {
		name: "remove-and-or", stage: Desugar, language: "NoAndOr", run: silent(desugar.RemoveAndOr),
		purpose: "write && and || with if",
		removed: forms{surface.AndOrForm},
		after:   []Need{{"remove-operators", "it removes every other Binary, and (&&) becomes one"}},
	}, {
		name: "remove-if", stage: Desugar, language: "NoIf", run: silent(desugar.RemoveIf),
		purpose: "write if with case",
		removed: forms{surface.FormOf[*surface.If]()},
		after:   []Need{{"remove-and-or", "it makes ifs"}},
	}, {
		name: "saturate-constructors", stage: Desugar, language: "Desugared", run: silent(desugar.SaturateConstructors),
		purpose: "give every constructor all its arguments",
		removed: forms{surface.FormOf[*surface.Con]()},
		after:   []Need{{"resolve-names", "a constructor's name must tell its arity"}},
	}}
}

func silent(run func(*surface.Program)) func(*surface.Program, *source.Diagnostics) {
	return func(p *surface.Program, _ *source.Diagnostics) { run(p) }
}

func readRows() []Pass {
	language := surface.Parsed()
	rows := []Pass{{
		Name: "parse", Stage: Read, In: Language{Name: "Text", Family: Text}, Out: surfaceLanguage(language),
		Purpose: "read the program and the prelude into trees",
		Run: func(u *Unit) error {
			u.Surface = read.Parse(u.Root, u.Loader.Prelude(), &u.Diagnostics)
			return nil
		},
	}}
	for _, step := range surfaceSteps() {
		language = &surface.Language{Name: step.language, Parent: language, Added: step.added, Removed: step.removed}
		rows = append(rows, Pass{
			Name: step.name, Stage: step.stage, In: rows[len(rows)-1].Out, Out: surfaceLanguage(language),
			Purpose: step.purpose, After: step.after,
			Run: func(u *Unit) error {
				step.run(u.Surface, &u.Diagnostics)
				return nil
			},
		})
	}
	return rows
}

func surfaceLanguage(l *surface.Language) Language {
	return Language{Name: l.Name, Family: Surface, Verify: func(u *Unit) error { return l.Verify(u.Surface) }}
}

// desugared is the language that the type checker reads.
func desugared() Language {
	rows := readRows()
	return rows[len(rows)-1].Out
}
