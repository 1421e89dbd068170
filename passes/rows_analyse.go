package passes

import (
	"pawns/ir/core"
	"pawns/passes/internal/alias"
	"pawns/passes/internal/analyse"
	"pawns/passes/internal/liveness"
	"pawns/passes/sharing"
)

// analysed is the part of a Unit that the analyse stage fills in.
type analysed struct {
	deaths   map[*core.Func]*liveness.Deaths
	analysis *alias.Analysis
}

// Sharing returns the result of the sharing pass. It describes Unit.Core only
// until the optimiser changes that.
func (u *Unit) Sharing() sharing.Result { return u.analysis }

func analyseRows() []Pass {
	annotated := inCore(core.Annotated())
	readsFindings := []Need{{"sharing", "it reads what the analysis found"}}
	return []Pass{{
		Name: "liveness", Stage: Analyse, In: annotated, Out: annotated,
		Purpose: "find where each variable is used for the last time",
		Run:     infallible(func(u *Unit) { u.deaths = liveness.OfProgram(u.Core) }),
		Dump:    func(u *Unit, keep func(string) bool) string { return analyse.DumpLiveness(u.Core, u.deaths, keep) },
	}, {
		Name: "compile-conditions", Stage: Analyse, In: annotated, Out: annotated,
		Purpose: "turn each pre- and postcondition into an alias set",
		Run:     infallible(func(u *Unit) { u.analysis = alias.New(u.Core, sharing.Paths{}) }),
		Dump:    func(u *Unit, keep func(string) bool) string { return analyse.DumpConditions(u.Core, u.analysis, keep) },
	}, {
		Name: "sharing", Stage: Analyse, In: annotated, Out: annotated,
		Purpose: "compute the alias set at each statement",
		After: []Need{
			{"liveness", "it drops a variable when it dies"},
			{"compile-conditions", "a call adds the postcondition of its callee"},
		},
		Run:  infallible(func(u *Unit) { u.analysis.Run(u.deaths) }),
		Dump: func(u *Unit, keep func(string) bool) string { return analyse.DumpSharing(u.Core, u.analysis, keep) },
	}, {
		Name: "check-arrows", Stage: Analyse, In: annotated, Out: annotated, After: readsFindings,
		Purpose: "reject a function value that does more than its expected arrow allows",
		Run:     infallible(func(u *Unit) { analyse.CheckArrows(u.analysis, &u.Diagnostics) }),
	}, {
		Name: "check-updates", Stage: Analyse, In: annotated, Out: annotated, After: readsFindings,
		Purpose: "reject a change to what is unmarked, immutable or abstract",
		Run:     infallible(func(u *Unit) { analyse.CheckUpdates(u.Core, u.analysis, &u.Diagnostics) }),
	}, {
		Name: "check-conditions", Stage: Analyse, In: annotated, Out: annotated, After: readsFindings,
		Purpose: "reject sharing beyond a pre- or postcondition",
		Run:     infallible(func(u *Unit) { analyse.CheckConditions(u.Core, u.analysis, &u.Diagnostics) }),
	}, {
		Name: "check-escapes", Stage: Analyse, In: annotated, Out: annotated, After: readsFindings,
		Purpose: "reject a state variable that reaches code where it is not defined",
		Run:     infallible(func(u *Unit) { analyse.CheckEscapes(u.analysis, &u.Diagnostics) }),
	}}
}
