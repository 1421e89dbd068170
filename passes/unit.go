package passes

import (
	"fmt"

	"pawns/ir/core"
	"pawns/ir/low"
	"pawns/ir/source"
	"pawns/ir/surface"
	"pawns/passes/analysis"
	"pawns/passes/internal/alias"
	"pawns/passes/internal/foreign"
	"pawns/passes/internal/lower"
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

	Surface *surface.Program
	Core    *core.Program
	Low     *low.Program
	Side    *low.Side // the C that is linked with Output
	Output  string

	deaths    map[*core.Func]*analysis.Deaths
	analysis  *alias.Analysis
	ownership *ownership.Analysis
	misses    map[ownership.Allocation][]fmt.Stringer
	layouts   *lower.Layouts
	seenByC   *foreign.Interface

	heapReasons map[*core.Let]string // why stack-allocate left each cell in the heap
}

// Sharing returns the result of the sharing pass. It describes Unit.Core only
// until the optimiser changes that, and is nil if the analysis has not begun.
func (u *Unit) Sharing() sharing.Result {
	if u.analysis == nil {
		return nil
	}
	return u.analysis
}

// interfaceToC is what expose-to-c found. A program read from a later dump has only its entries to tell.
func (u *Unit) interfaceToC() *foreign.Interface {
	if u.seenByC == nil {
		return foreign.Recover(u.Core, u.Root, u.LinkedWithC)
	}
	return u.seenByC
}
