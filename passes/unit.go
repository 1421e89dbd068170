package passes

import (
	"fmt"

	"pawns/ir/core"
	"pawns/ir/low"
	"pawns/ir/source"
	"pawns/ir/surface"
	"pawns/passes/analysis"
	"pawns/passes/compose"
	"pawns/passes/internal/foreign"
	"pawns/passes/internal/optimise"
	"pawns/passes/internal/ownership"
	"pawns/passes/sharing"
)

// Unit is one program on its way through the pipeline.
type Unit struct {
	Root        *source.File
	Loader      source.Loader
	Analysis    sharing.Config
	Diagnostics source.Diagnostics
	// LinkedWithC says that C or object files will be linked with the program.
	// They may call any function, and keep pointers anywhere.
	LinkedWithC bool
	// Profiled asks for code that records where its time and its cells go, and DebugInfo for a debugger's names and lines.
	Profiled, DebugInfo bool

	Surface *surface.Program
	Core    *core.Program
	Low     *low.Program
	Side    *low.Side // the C that is linked with Output
	Output  string

	analyses *analysis.Manager
	counters []Counter
	erased   bool // Core has lost its annotations

	// These are records of what passes did, so they outlive later ones.
	plansReuse  bool // the row ownership has run, and reuse-cells has not since
	misses      map[ownership.Allocation][]fmt.Stringer
	heapReasons map[*core.Let]string // why stack-allocate left each cell in the heap
	seenByC     *foreign.Interface
}

func (u *Unit) planReuse() error {
	u.plansReuse = true
	return computes((*Unit).ownership)(u)
}

func (u *Unit) reuseCells() {
	if u.plansReuse {
		plans := must(u, u.ownership())
		u.plansReuse, u.misses = false, plans.Misses()
		optimise.ReuseCells(u.Core, plans)
		u.Count("cells reused", 0)
		for _, f := range compose.Bodies(u.Core) {
			compose.Ops(f, func(*core.Let, *core.Reuse) { u.Count("cells reused", 1) })
		}
	}
}

// interfaceToC is what expose-to-c found. A program read from a later dump has only its entries to tell.
func (u *Unit) interfaceToC() *foreign.Interface {
	if u.seenByC == nil {
		return foreign.Recover(u.Core, u.Root, u.LinkedWithC)
	}
	return u.seenByC
}
