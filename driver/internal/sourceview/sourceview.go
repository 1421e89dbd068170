// Package sourceview shows the sharing analysis on the user's own source: the dump of
// --dump-format=source, and the answer of `pawnsc why`. docs/dumps.md says how to read them.
package sourceview

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"pawns/driver/internal/effects"
	"pawns/driver/internal/report"
	"pawns/ir/core"
	"pawns/ir/source"
	"pawns/passes"
	"pawns/passes/sharing"
)

// Options choose what a dump shows.
type Options struct {
	Keep    func(function string) bool
	OneFunc bool     // Keep selects a function, so the rest of its file is left out
	Vars    []string // if any, only what concerns the variables of these names
	Colour  bool
	Config  sharing.Config
}

const legend = "Places in braces may be one cell, and then so may all that lies below them; ... stands for any path."

// Dump returns the source with its notes, and the names of the variables in the functions that Keep accepts.
func Dump(unit *passes.Unit, options Options) (text string, variables []string) {
	v := &view{Options: options, result: unit.Sharing(), notes: map[*source.File][]note{}, shown: map[*source.File][]lines{}, names: map[string]bool{}}
	if !v.isPartial() {
		v.show(lines{unit.Root, 1, report.LineCount(unit.Root)})
	}
	all := definitions(unit)
	for _, copies := range []bool{false, true} {
		for _, d := range all {
			if (d.original != nil) == copies && v.keeps(d) {
				v.add(d)
			}
		}
	}
	return v.print(), slices.Sorted(maps.Keys(v.names))
}

// view is a dump while it is made.
type view struct {
	Options
	result sharing.Result
	files  []*source.File
	shown  map[*source.File][]lines
	notes  map[*source.File][]note
	bodies []annotated
	copies []annotated // those that need a listing of their own
	names  map[string]bool
}

// annotated is a definition, and the notes on the lines of its body.
type annotated struct {
	*definition
	notes []note
}

func (a annotated) hasPlaces() bool {
	return slices.ContainsFunc(a.notes, func(n note) bool {
		return slices.ContainsFunc(n.items, func(item report.Item) bool { return strings.Contains(item.Text, ".[") })
	})
}

func (v *view) isPartial() bool { return v.OneFunc || len(v.Vars) > 0 }

func (v *view) keeps(d *definition) bool {
	if d.text.file.Bundled && !v.OneFunc {
		return false
	}
	kept := v.Keep(d.name)
	for _, f := range d.funcs {
		kept = v.Keep(f.Name) || kept
	}
	return kept
}

func (v *view) show(l lines) {
	if l.file == nil {
		return
	}
	if !slices.Contains(v.files, l.file) {
		v.files = append(v.files, l.file)
	}
	if !v.isPartial() {
		l.first, l.last = 1, report.LineCount(l.file)
	}
	v.shown[l.file] = append(v.shown[l.file], l)
}

func (v *view) add(d *definition) {
	notes, concerned := v.annotate(d)
	if !concerned {
		return
	}
	if d.original == nil {
		v.show(d.signature)
		v.show(d.text)
		v.notes[d.text.file], v.bodies = append(v.notes[d.text.file], notes...), append(v.bodies, annotated{d, notes})
		return
	}
	// A copy has the lines of its original, which are shown again only if there is something else to say.
	v.show(d.text)
	verdict := "shown below"
	if i := slices.IndexFunc(v.bodies, func(b annotated) bool { return b.body == d.body && slices.EqualFunc(b.notes, notes, note.equals) }); i >= 0 {
		verdict = "with the same notes as " + v.bodies[i].source
	} else {
		v.bodies, v.copies = append(v.bodies, annotated{d, notes}), append(v.copies, annotated{d, notes})
	}
	v.notes[d.text.file] = append(v.notes[d.text.file], labelled(d.text.first, "copy", []report.Item{{Text: d.source + " is a copy of " + d.original.source + ", " + verdict}})...)
}

// annotate also reports whether the definition has a variable that was asked about.
func (v *view) annotate(d *definition) (notes []note, concerned bool) {
	concerned = len(v.Vars) == 0
	if d.funcs == nil && !d.isForeign {
		return []note{remark(d.text.first, d.source+" is not analysed, because of an error")}, concerned
	}
	for i, f := range d.funcs {
		a := &annotator{effects.Of(f, v.result), atlas{v.result, map[*core.Var]steps{}}, v.Options, i > 0}
		has := len(v.Vars) == 0
		for _, variable := range a.Variables() {
			v.names[variable.Name], v.names[source.WithoutModule(variable.Name)], has = true, true, has || a.wants(variable)
		}
		if !has {
			continue
		}
		line := f.Pos.Line()
		if i == 0 {
			line = d.body.first
		}
		notes, concerned = slices.Concat(notes, a.entry(line), a.body()), true
	}
	return notes, concerned
}

func (v *view) print() string {
	files := slices.Clone(v.files)
	for _, c := range v.copies {
		files = append(files, c.body.file)
	}
	sheet := report.NewSheet(v.Colour, files...)
	for _, file := range v.files {
		sheet.Heading(file.Name)
		list(sheet, v.shown[file], v.notes[file])
	}
	for _, c := range v.copies {
		sheet.Heading(c.source + ", a copy of " + c.original.source + " in " + c.body.file.Name)
		list(sheet, []lines{c.body}, c.notes)
	}
	if slices.ContainsFunc(v.bodies, annotated.hasPlaces) {
		sheet.Footnote(legend)
	}
	return sheet.String()
}

// list writes some runs of one file, each line once, with the notes under them.
func list(sheet *report.Sheet, runs []lines, notes []note) {
	runs, notes = slices.Clone(runs), slices.Clone(notes)
	slices.SortFunc(runs, func(a, b lines) int { return a.first - b.first })
	slices.SortStableFunc(notes, func(a, b note) int { return cmp.Compare(a.line, b.line) })
	done := 0
	for _, run := range runs {
		if done > 0 && run.first > done+1 {
			sheet.Gap()
		}
		for line := max(run.first, done+1); line <= run.last; line++ {
			sheet.Source(run.file, line)
			for ; len(notes) > 0 && notes[0].line <= line; notes = notes[1:] {
				sheet.Note(notes[0].label, notes[0].items...)
			}
			done = line
		}
	}
}
