package declared

import (
	"slices"

	"pawns/ir/core"
	"pawns/passes/internal/layout"
	"pawns/passes/sharing"
)

// findings is what one run over a body saw, with what only this engine reads.
type findings struct {
	sharing.Findings

	sharesWithin bool            // the parts of the result are not as far apart as callers take them to be
	inferred     []layout.Pair   // what an inferred postcondition must gain
	uncovered    [][]layout.Pair // for each pair that a declared one lacks, those of the summary that would allow it
}

// addExcess keeps one report for two variables at a call, or at all the returns.
func addExcess(list []sharing.Excess, e sharing.Excess) []sharing.Excess {
	_, atReturn := e.Node.(*core.Return)
	for i := len(list) - 1; i >= 0 && (atReturn || list[i].Node == e.Node); i-- {
		if old := list[i]; old.A.Var == e.A.Var && old.B.Var == e.B.Var {
			return list
		}
	}
	return append(list, e)
}

func (f *findings) escape(e sharing.Escape) {
	if !slices.ContainsFunc(f.Escapes, func(old sharing.Escape) bool { return old.Node == e.Node && old.Cell.Var == e.Cell.Var }) {
		f.Escapes = append(f.Escapes, e)
	}
}

func (f *findings) mismatch(m sharing.Mismatch) {
	if last := len(f.Mismatches) - 1; last < 0 || f.Mismatches[last].Node != m.Node || f.Mismatches[last].Name != m.Name ||
		(f.Mismatches[last].Reason == sharing.TakesAbstract && m.Reason != sharing.TakesAbstract) {
		f.Mismatches = append(f.Mismatches, m)
	}
}

// isClean reports whether nothing that was found is an error.
func (f *findings) isClean() bool {
	reason := f.reason()
	return f.TooLarge == nil && f.PastLimit == "" && (reason == 0 || reason == sharing.TakesAbstract)
}

// updatedArgument returns the first parameter, counting from 1, through which a faulty change is made, or 0.
func (f *findings) updatedArgument() int {
	for _, u := range f.Updates {
		for _, c := range u.Changes {
			if i := slices.Index(f.Func.Params, c.Via.Var); i >= 0 && c.Fault != sharing.NoFault {
				return i + 1
			}
		}
	}
	return 0
}
