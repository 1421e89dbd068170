// Package contract turns the clauses of an arrow into alias sets. A contract compiles to a
// [Summary] at its declared types, and a call uses an [Instance] of that at its own.
package contract

import (
	"slices"

	"pawns/ir/core"
	"pawns/passes/compose"
	"pawns/passes/internal/aliasset"
	"pawns/passes/internal/layout"
	"pawns/passes/internal/meter"
	"pawns/passes/sharing"
)

// Compiler compiles each contract once. Nothing changes a contract, or what is compiled from it.
type Compiler struct {
	*layout.Table
	// PastLimit says, of each function whose contract was too much work, which limit that passed.
	PastLimit map[*core.Func]string

	summaries map[Reading]*Summary
	instances map[instanceKey]*Instance
	stages    map[stage]*Summary
}

// CompileConditions compiles the contract of each function that has a body. Others wait until they are needed.
func CompileConditions(p *core.Program, config sharing.Config) *Compiler {
	a := &Compiler{Table: layout.NewTable(config, &meter.Meter{}), PastLimit: map[*core.Func]string{},
		summaries: map[Reading]*Summary{}, instances: map[instanceKey]*Instance{}, stages: map[stage]*Summary{}}
	for _, f := range compose.Bodies(p) {
		if limit := a.Within(func() { a.Summary(Reading{Contract: sharing.Contract(f)}) }); limit != "" {
			a.PastLimit[f] = limit
		}
	}
	return a
}

// Sets returns the alias sets that a function's contract compiles to, over
// variables named as in its sharing clause. Both are nil for the default sharing.
func (a *Compiler) Sets(f *core.Func) (pre, post *sharing.Set) {
	if sharing.Contract(f).IsDefault() {
		return nil, nil
	}
	s := a.Summary(Reading{Contract: sharing.Contract(f)})
	export := func(m *aliasset.Matrix) *sharing.Set {
		var nodes []int
		places := map[int]sharing.Place{}
		for _, formal := range slices.Concat(s.Formals[FirstStateFormal:], s.Formals[ResultFormal:FirstStateFormal]) {
			v := &core.Var{ID: -1, Name: formal.Name, Type: formal.Layout.Type}
			for c, component := range formal.Layout.Parts {
				if m.Exists(formal.Base + c) {
					nodes, places[formal.Base+c] = append(nodes, formal.Base+c), sharing.Place{Var: v, Component: component.Name}
				}
			}
		}
		return m.Export(nodes, func(node int) sharing.Place { return places[node] })
	}
	return export(s.Pre), export(s.Post)
}
