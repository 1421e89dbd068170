package driver

import (
	"fmt"
	"io"
	"maps"
	"slices"

	"pawns/driver/internal/page"
	"pawns/driver/internal/sourceview"
	"pawns/driver/internal/suggest"
	"pawns/ir/core"
	"pawns/ir/low"
	"pawns/ir/surface"
	"pawns/passes"
)

const (
	allPasses = "all"
	// prunePass drops the bundled functions that a program does not use.
	// Until then, dumps would be mostly prelude.
	prunePass   = "prune"
	sharingPass = "sharing"
)

func selects(names []string, pass passes.Pass) bool {
	return slices.Contains(names, pass.Name) || slices.Contains(names, allPasses)
}

// dumper prints the dumps that the options ask for.
type dumper struct {
	*Options
	unit      *passes.Unit
	pruned    bool
	offered   map[string]bool // the functions that a printer asked about
	found     bool            // DumpFunc was among them
	err       error           // the first failure to write
	held      []dump          // for the JSON document
	variables []string        // of the functions that DumpSource was asked for
	page      *page.Recorder  // nil unless DumpPage is set
}

func newDumper(options *Options, unit *passes.Unit) *dumper {
	return &dumper{Options: options, unit: unit, offered: map[string]bool{}}
}

func (d *dumper) before(pass passes.Pass) {
	if selects(d.DumpBefore, pass) {
		d.write(dump{Pass: pass.Name, When: "before", IR: pass.In.Family, Text: d.program(pass.In)})
	}
}

// skipped shows the program where a pass would have run, if it was asked for by name.
func (d *dumper) skipped(pass passes.Pass) {
	d.pruned = d.pruned || pass.Name == prunePass
	if d.page != nil {
		d.page.Skipped(pass)
	}
	if slices.Contains(d.DumpAfter, pass.Name) {
		d.write(dump{Pass: pass.Name, When: "after", Skipped: true, IR: pass.Out.Family, Text: d.program(pass.Out)})
	}
}

func (d *dumper) after(pass passes.Pass) {
	d.pruned = d.pruned || pass.Name == prunePass
	if d.page != nil {
		d.record(pass)
	}
	if !selects(d.DumpAfter, pass) {
		return
	}
	made := dump{Pass: pass.Name, When: "after", IR: pass.Out.Family}
	if pass.Name == sharingPass && d.DumpFormat == DumpSource {
		made.Text, d.variables = sourceview.Dump(d.unit, sourceview.Options{Keep: d.filter(), OneFunc: d.DumpFunc != "", Vars: d.DumpVars, Colour: d.DumpColour, Config: d.Analysis})
	} else if pass.Dump != nil {
		made.Text = pass.Dump(d.unit, d.filter())
	} else {
		made.Text = d.program(pass.Out)
	}
	if pass.Name == sharingPass && d.DumpFormat == DumpJSON {
		made.Domain, made.Functions = d.Analysis.Folding().Name(), d.aliasSets()
	}
	d.write(made)
}

// write prints one dump, under a heading unless it is the only one. JSON waits for the last.
func (d *dumper) write(made dump) {
	if d.DumpFormat == DumpJSON {
		d.held = append(d.held, made)
		return
	}
	heading, text := made.When+" "+made.Pass, made.Text
	if made.Skipped {
		heading += " (skipped)"
	}
	if names := slices.Concat(d.DumpBefore, d.DumpAfter); len(names) > 1 || names[0] == allPasses {
		text = "-- ==== " + heading + " ====\n" + text + "\n"
	}
	if d.Dumps != nil && d.err == nil {
		_, d.err = io.WriteString(d.Dumps, text)
	}
}

func (d *dumper) program(language passes.Language) string {
	switch language.Family {
	case passes.Text:
		return d.unit.Root.Text
	case passes.Surface:
		keep := d.filter()
		return surface.Print(d.unit.Surface, func(f *surface.Func) bool {
			return (d.DumpFunc != "" || !f.Pos.IsBundled()) && (keep(f.Name.Text) || f.Lifted && d.DumpFunc != "" && keep(f.Source))
		})
	case passes.Core:
		return core.Print(d.unit.Core, core.PrintOptions{Language: language.Name, Keep: d.filter(), Optimised: d.pruned})
	case passes.Low:
		return low.Print(d.unit.Low, language.Name, d.filter())
	}
	return d.unit.Output
}

// filter returns the test for whether to show a function of the program as it is now.
func (d *dumper) filter() func(function string) bool {
	funcs := map[string]*core.Func{}
	if d.unit.Core != nil {
		for _, f := range d.unit.Core.Funcs {
			funcs[f.Name] = f
		}
	}
	return func(name string) bool {
		f := funcs[name]
		if d.DumpFunc == "" {
			return d.pruned || f == nil || !f.Pos.IsBundled()
		}
		wanted := name == d.DumpFunc || f != nil && f.Source == d.DumpFunc
		d.offered[name], d.found = true, d.found || wanted
		return wanted
	}
}

// finish reports a dump that could not be written, or that lacked a function or a variable asked for.
func (d *dumper) finish() error {
	if d.err == nil && len(d.offered) > 0 && !d.found {
		hint := suggest.Hint(d.DumpFunc, slices.Sorted(maps.Keys(d.offered)))
		return &OptionError{fmt.Sprintf("the dump has no function %q%s", d.DumpFunc, hint)}
	}
	if d.err == nil && d.DumpFormat == DumpSource && selects(d.DumpAfter, passes.Pass{Name: sharingPass}) {
		for _, name := range d.DumpVars {
			if !slices.Contains(d.variables, name) {
				return &OptionError{fmt.Sprintf("the dump has no variable %q%s", name, suggest.Hint(name, d.variables))}
			}
		}
	}
	return d.err
}
