package passes

import (
	"errors"
	"fmt"
	"reflect"
	"slices"

	"pawns/ir/core"
	"pawns/ir/types"
	"pawns/passes/analysis"
	"pawns/passes/internal/contract"
	"pawns/passes/internal/declared"
	"pawns/passes/internal/layout"
	"pawns/passes/internal/lower"
	"pawns/passes/internal/meter"
	"pawns/passes/internal/ownership"
	"pawns/passes/internal/pointsto"
	"pawns/passes/sharing"
)

// Analyses returns the manager of what is known about Unit.Core.
func (u *Unit) Analyses() *analysis.Manager {
	if u.analyses == nil || u.analyses.Program() != u.Core {
		u.analyses = analysis.NewManager(u.Core)
	}
	return u.analyses
}

// Follow brings the unit up to date once a pass has run: it drops the results that the pass does
// not preserve. The driver calls it, and so must a loop that runs rows itself.
func (u *Unit) Follow(pass Pass) {
	u.Analyses().Keep(pass.Preserves...)
	u.erased = u.erased || slices.Contains([]string{core.Erased().Name, core.Stateless().Name, core.Closed().Name}, pass.Out.Name)
}

// Sharing describes Unit.Core as it now is, and is nil if there is none yet. While Core has its
// annotations, that is the result of the engine. From erase-annotations on there are no contracts to
// go by, and it comes from a points-to analysis of the whole program, in which nothing is abstract.
// If the engine fails it panics with the error, which the driver reports as that of the pass.
func (u *Unit) Sharing() sharing.Result {
	switch {
	case u.Core == nil:
		return nil
	case u.erased:
		return must(u, u.pointsTo())
	}
	return must(u, u.engine())
}

// Memory answers questions about the cells of Unit.Core as it now is, and is nil if there is none yet.
func (u *Unit) Memory() sharing.Memory {
	if u.Core == nil {
		return nil
	}
	return must(u, u.pointsTo())
}

// must is for the places that cannot return an error.
func must[T any](u *Unit, key analysis.Key[T]) T {
	result, err := analysis.Get(u.Analyses(), key)
	if err != nil {
		panic(err)
	}
	return result
}

// computes is the Run of a row that only has a result computed, so that it can be timed and dumped.
func computes[T any](key func(*Unit) analysis.Key[T]) func(*Unit) error {
	return func(u *Unit) error {
		_, err := analysis.Get(u.Analyses(), key(u))
		return err
	}
}

func (*Unit) liveness() analysis.Key[map[*core.Func]*analysis.Deaths] { return analysis.Liveness }

func (u *Unit) contracts() analysis.Key[*contract.Compiler] {
	return analysis.Key[*contract.Compiler]{
		Name: "conditions",
		Compute: func(m *analysis.Manager) (*contract.Compiler, error) {
			return contract.CompileConditions(m.Program(), u.Analysis), nil
		},
		Same: func(_, _ *contract.Compiler) bool { return true }, // It compiles any contract that is new to it.
	}
}

func (u *Unit) declared() analysis.Key[sharing.Analysis] {
	return analysis.Key[sharing.Analysis]{
		Name: "declared",
		Compute: func(m *analysis.Manager) (sharing.Analysis, error) {
			contracts, err := analysis.Get(m, u.contracts())
			if err != nil {
				return nil, err
			}
			deaths, err := analysis.Get(m, analysis.Liveness)
			if err != nil {
				return nil, err
			}
			return declared.Sharing(m.Program(), u.Analysis, contracts, deaths), nil
		},
		Same: u.sameSharing,
	}
}

func (u *Unit) engine() analysis.Key[sharing.Analysis] {
	key := u.declared()
	if key.Name = "sharing"; u.Analysis.Engine == nil {
		return key
	}
	key.Compute = func(m *analysis.Manager) (sharing.Analysis, error) {
		result, err := u.Analysis.Engine.Analyse(sharing.Input{Manager: m, Config: u.Analysis, Layout: u.layouts(),
			Declared: func() (sharing.Analysis, error) { return analysis.Get(m, u.declared()) }})
		if err == nil && result == nil {
			err = errors.New("it gave no result")
		}
		if err != nil {
			return nil, fmt.Errorf("the engine %s failed: %w", u.Analysis.Engine.Name(), err)
		}
		return result, nil
	}
	return key
}

func (u *Unit) layouts() func(types.Type) sharing.Layout {
	table := layout.NewTable(u.Analysis, &meter.Meter{})
	return func(t types.Type) sharing.Layout { return table.Of(t) }
}

func (u *Unit) sameSharing(kept, fresh sharing.Analysis) bool {
	return !slices.ContainsFunc(u.Core.Funcs, func(f *core.Func) bool {
		return !reflect.DeepEqual(kept.Findings(f), fresh.Findings(f)) || !reflect.DeepEqual(kept.Sets(f), fresh.Sets(f))
	})
}

func (u *Unit) pointsTo() analysis.Key[*pointsto.Analysis] {
	return analysis.Key[*pointsto.Analysis]{
		Name: "points-to",
		Compute: func(m *analysis.Manager) (*pointsto.Analysis, error) {
			return pointsto.Analyse(m.Program(), u.LinkedWithC, u.layouts()), nil
		},
		Same: (*pointsto.Analysis).Equal,
	}
}

func (u *Unit) ownership() analysis.Key[*ownership.Analysis] {
	return analysis.Key[*ownership.Analysis]{
		Name: "ownership",
		Compute: func(m *analysis.Manager) (*ownership.Analysis, error) {
			calls, err := analysis.Get(m, analysis.CallGraph)
			if err != nil {
				return nil, err
			}
			data, err := analysis.Get(m, u.dataLayouts())
			if err != nil {
				return nil, err
			}
			return ownership.Infer(m.Program(), calls, u.Analysis.Folding(), func(con *types.Constructor) bool { return data.Of(con).Numbered }), nil
		},
		Same: (*ownership.Analysis).HasPlansOf,
	}
}

func (*Unit) dataLayouts() analysis.Key[*lower.Layouts] {
	return analysis.Key[*lower.Layouts]{
		Name:    "data-layouts",
		Compute: func(m *analysis.Manager) (*lower.Layouts, error) { return lower.ChooseLayouts(m.Program()), nil },
	}
}
