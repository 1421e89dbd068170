package passes

import (
	"os"

	"pawns/passes/internal/emit"
	"pawns/passes/internal/foreign"
	"pawns/passes/internal/lower"
)

// backRows take first-order Core to C or LLVM IR.
func backRows(l languages) []Pass {
	return []Pass{{
		Name: "choose-layouts", Stage: Lower, In: l.closed, Out: l.closed,
		Purpose: "give each constructor its number or tag",
		Run:     computes((*Unit).dataLayouts), Preserves: everything(),
		Dump: func(u *Unit, _ func(string) bool) string { return must(u, u.dataLayouts()).String() },
	}, {
		Name: "write-side-unit", Stage: Lower, In: l.closed, Out: l.closed,
		Purpose:   "write the header for C, and the as_C bodies with their glue",
		After:     []Need{{"choose-layouts", "C builds and takes apart the same cells"}},
		Run:       infallible(func(u *Unit) { u.Side = foreign.WriteSideUnit(u.interfaceToC(), u.Core, must(u, u.dataLayouts())) }),
		Dump:      func(u *Unit, _ func(string) bool) string { return u.Side.Unit },
		Preserves: []string{"data-layouts"},
	}, {
		Name: "lower-data", Stage: Lower, In: l.closed, Out: l.full,
		Purpose: "turn values into words and cases into branches",
		After: []Need{
			{"choose-layouts", "it follows the layouts"},
			{"write-side-unit", "it exports what the side unit uses"},
			{"limit-arguments", "a tail call in Low has all its arguments in registers"},
		},
		Run: infallible(func(u *Unit) { u.Low = lower.Data(u.Core, must(u, u.dataLayouts()), u.Side) }),
	}, {
		Name: "static-data", Stage: Lower, In: l.full, Out: l.static,
		Purpose: "put strings and plain functions in constant memory",
		Run:     changeLow(lower.StaticData),
	}, {
		Name: "insert-barriers", Stage: Lower, In: l.static, Out: l.guarded,
		Purpose: "tell the collector of each update that may store a young pointer",
		After:   []Need{{"static-data", "a static value needs no barrier"}},
		Run:     changeLow(lower.InsertBarriers),
	}, {
		Name: "count-allocations", Stage: Lower, In: l.guarded, Out: l.guarded,
		Purpose: "for pawnsc profile, count the cells that each line allocates",
		Run:     infallible((*Unit).countAllocations),
	}, {
		Name: "outline-allocation", Stage: Lower, In: l.guarded, Out: l.guarded, Optional: true,
		Purpose: "share the allocation code of functions that have very much of it",
		After:   []Need{{"count-allocations", "shared code belongs to no line"}},
		Run:     changeLow(lower.OutlineAllocation),
	}, {
		Name: "split-blocks", Stage: Lower, In: l.guarded, Out: l.guarded, Optional: true,
		Purpose: "move very long blocks into short functions",
		After:   []Need{{"outline-allocation", "the parts are too short for it to notice"}},
		Run:     changeLow(lower.SplitBlocks),
	}, {
		Name: "merge-allocations", Stage: Lower, In: l.guarded, Out: l.guarded, Optional: true, Level: 1,
		Purpose: "take neighbouring cells of one size with one test of the limit",
		After:   []Need{{"split-blocks", "it finds long blocks, which the tests of the limit would cut up"}},
		Run:     changeLow(lower.MergeAllocations),
	}, {
		Name: "lower-allocation", Stage: Lower, In: l.guarded, Out: l.machine,
		Purpose: "allocate inline, by bumping the cursor of a size class",
		Run:     changeLow(lower.Allocation),
	}, {
		Name: "clean-cfg", Stage: Lower, In: l.machine, Out: l.machine, Optional: true,
		Purpose: "merge blocks and drop results that nothing reads",
		Run:     changeLow(lower.CleanCFG),
	}, {
		Name: "prefetch-children", Stage: Lower, In: l.machine, Out: l.machine, Optional: true, Level: 2,
		Purpose: "ask for both children of a node before comparing its key",
		Run:     changeLow(lower.PrefetchChildren),
	}, {
		Name: "keep-branches", Stage: Lower, In: l.machine, Out: l.machine, Optional: true, Level: 1,
		Purpose: "keep the choice of which pointer to follow a branch",
		After:   []Need{{"clean-cfg", "the two arms must lead straight to one block"}},
		Run:     changeLow(lower.KeepBranches),
	}, {
		Name: "advance-loads", Stage: Lower, In: l.machine, Out: l.machine, Optional: true, Level: 1,
		Purpose: "do the first load of a loop before each jump to it",
		After:   []Need{{"keep-branches", "it looks for a parameter that is loaded from"}},
		Run:     changeLow(lower.AdvanceLoads),
	}, {
		Name: "save-roots", Stage: Lower, In: l.machine, Out: l.machine, Optional: true,
		Purpose: "keep live pointers on the root stack, so that the collector reads no dead ones",
		After: []Need{
			{"lower-allocation", "only the slow path of an allocation needs the roots"},
			{"advance-loads", "no pass may change where a pointer is live afterwards"},
		},
		Run: changeLow(lower.SaveRoots),
	}, {
		Name: "emit-c", Stage: Emit, In: l.machine, Out: Language{Name: "C", Family: Target}, Backend: BackendC,
		Purpose: "write the program as C",
		Run:     infallible(func(u *Unit) { u.Output = emit.C(u.Low, u.Profiled) }),
	}, {
		Name: "emit-llvm", Stage: Emit, In: l.machine, Out: Language{Name: "LLVM", Family: Target}, Backend: BackendLLVM,
		Purpose: "write the program as LLVM IR",
		Run:     infallible(func(u *Unit) { u.Output = emit.LLVM(u.Low, u.debug()) }),
	}}
}

func (u *Unit) countAllocations() {
	if u.Profiled {
		lower.CountAllocations(u.Low)
		u.Count("allocations counted", len(u.Low.Counters))
	}
}

// debug is nil unless a debugger or the profiler needs names and lines.
func (u *Unit) debug() *emit.Debug {
	if !u.DebugInfo && !u.Profiled {
		return nil
	}
	folder, _ := os.Getwd() // With none, a debugger looks in its own.
	return &emit.Debug{Root: u.Root.Name, Folder: folder}
}
