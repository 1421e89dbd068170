package driver

import (
	"cmp"
	"fmt"
	"slices"

	"pawns/driver/internal/page"
	"pawns/passes"
)

// Page returns one HTML file with the source and each pass that ran, side by side. err is
// what came with the result; if it is a [Fault], the page shows it. It needs [Options.DumpPage].
func (r *Result) Page(err error) ([]byte, error) {
	if r.page == nil {
		return nil, &OptionError{"the passes were not kept for a page"}
	}
	failure := ""
	if fault, ok := err.(*Fault); ok {
		failure = fault.Error()
	}
	return r.page.HTML(r.Diagnostics, failure)
}

func (c *Compiler) newRecorder(unit *passes.Unit) *page.Recorder {
	settings := fmt.Sprintf("-O%d --backend=%s --domain=%s", c.Level, cmp.Or(c.Backend, BackendC), c.Analysis.Folding().Name())
	for _, refinement := range c.Analysis.Without {
		settings += " --disable-refinement=" + string(refinement)
	}
	if c.DumpFunc != "" {
		settings += " --dump-func=" + c.DumpFunc
	}
	served := slices.DeleteFunc(slices.Clone(c.Pipeline), func(pass passes.Pass) bool { return !pass.Serves(c.Backend) })
	return page.NewRecorder(unit, served, settings, c.DumpFunc)
}

// record gives the page the result of a pass.
func (d *dumper) record(pass passes.Pass) {
	outcome := page.Outcome{Program: d.program(pass.Out), Keep: d.filter()}
	if pass.Name == sharingPass {
		outcome.Aliases = d.aliasSets()
	} else if pass.Dump != nil {
		outcome.Findings = pass.Dump(d.unit, d.filter())
	}
	d.page.Ran(pass, outcome)
}
