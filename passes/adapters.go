package passes

import (
	"pawns/ir/core"
	"pawns/ir/low"
	"pawns/ir/source"
	"pawns/ir/surface"
	"pawns/passes/analysis"
	"pawns/passes/sharing"
)

// These fit a pass, which takes only what it needs, to the Run of a row.

func infallible(run func(*Unit)) func(*Unit) error {
	return func(u *Unit) error {
		run(u)
		return nil
	}
}

func changeCore(pass func(*core.Program)) func(*Unit) error {
	return infallible(func(u *Unit) { pass(u.Core) })
}

// counting is changeCore for a pass that returns how often it did one thing.
func counting(what string, pass func(*core.Program) int) func(*Unit) error {
	return infallible(func(u *Unit) { u.Count(what, pass(u.Core)) })
}

func changeLow(pass func(*low.Program)) func(*Unit) error {
	return infallible(func(u *Unit) { pass(u.Low) })
}

func changeSurface(pass func(*surface.Program)) func(*Unit) error {
	return infallible(func(u *Unit) { pass(u.Surface) })
}

func checkSurface(pass func(*surface.Program, *source.Diagnostics)) func(*Unit) error {
	return infallible(func(u *Unit) { pass(u.Surface, &u.Diagnostics) })
}

// checkFindings asks for the analysis, so a check cannot pass for lack of it.
func checkFindings(check func(*core.Program, sharing.Analysis, *source.Diagnostics)) func(*Unit) error {
	return func(u *Unit) error {
		found, err := analysis.Get(u.Analyses(), u.engine())
		if err == nil {
			check(u.Core, found, &u.Diagnostics)
		}
		return err
	}
}

func everything() []string { return []string{analysis.All} }
