package sharing

import (
	"slices"

	"pawns/ir/core"
	"pawns/ir/source"
	"pawns/ir/types"
	"pawns/passes/analysis"
)

// Engine is a way to analyse annotated Core. The checks, their messages and repairs, the dumps, the
// oracle and the language server know an engine only by the [Analysis] that it returns.
type Engine interface {
	// Name labels it in reports.
	Name() string
	// Analyse must not change the program. A function that has an error in its types has no body.
	Analyse(Input) (Analysis, error)
}

// Input is what an engine has to work with.
type Input struct {
	// Manager has the program, and gives analyses such as liveness and the call graph.
	Manager *analysis.Manager
	Config  Config
	// Layout gives the components of a type under the domain of Config.
	Layout func(types.Type) Layout
	// Declared runs the engine that defines the language, for one that builds on its findings.
	Declared func() (Analysis, error)
}

// Analysis is the result of an engine.
type Analysis interface {
	Result
	// Findings returns what was seen in a function, or nil if that is nothing.
	Findings(f *core.Func) *Findings
}

// Explainer is an Analysis that can say more in messages.
type Explainer interface {
	Analysis
	// Why returns how two places of f came to share before node n, the latest cause first.
	Why(f *core.Func, n core.Node, a, b Place) []Cause
	// CoveringClauses returns equations with which f would keep its postcondition, or nil.
	CoveringClauses(f *core.Func) types.Condition
}

// Cause is one step in the history of a pair: the statement that made A share with B.
type Cause struct {
	Stmt core.Stmt // nil if they share on entry to the function
	A, B Place
}

// DescribedLayout is a Layout that can say more in messages and reports. Those of [Input] are.
type DescribedLayout interface {
	Layout
	// Describe says in words which cells a component is, given the words for its variable.
	Describe(component int, variable string, notation source.Notation) string
	// Content returns the type of the values in a component's cells, or nil if that is not known.
	Content(component int) types.Type
	// Substitute is "", unless the type has too many components in the domain that was asked
	// for. Then it names the coarser one that folded it.
	Substitute() string
}

// TooLarge is a type that has more than [Config.ComponentLimit] components in the chosen domain.
type TooLarge struct {
	Type       string `json:"type"`
	Substitute string `json:"substitute"` // the domain that folded it instead
}

// TooLargeIn lists such types among those of the variables of f, each once.
func TooLargeIn(r Result, f *core.Func) (found []TooLarge) {
	note := func(vars ...*core.Var) {
		for _, v := range vars {
			if l, ok := r.Layout(v.Type).(DescribedLayout); ok && l.Substitute() != "" {
				if t := (TooLarge{types.Erased(v.Type), l.Substitute()}); !slices.Contains(found, t) {
					found = append(found, t)
				}
			}
		}
	}
	if f.Body != nil {
		note(inputs(f)...)
		core.Walk(f.Body, func(n core.Node) { note(core.Bound(n)...) })
	}
	return found
}
