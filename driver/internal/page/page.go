// Package page makes the page of --dump-html: the source and every pass side by side.
// Go cuts each dump into functions and says which names are one variable; the
// script in assets draws them.
package page

import (
	"fmt"
	"slices"
	"strings"

	"pawns/driver/internal/sharingdump"
	"pawns/ir/source"
	"pawns/passes"
)

// Recorder keeps what each pass made of one unit.
type Recorder struct {
	model
	*identities
	unit     *passes.Unit
	only     string // the one function to show, or ""
	files    []*source.File
	latest   column           // the program after the last pass that ran
	versions map[string][]int // the sections that have a text
	setIDs   map[string]int
	placeIDs map[sharingdump.Place]int
}

// Outcome is what a pass left.
type Outcome struct {
	Program  string
	Findings string                 // its own dump, if it has one
	Aliases  []sharingdump.Function // of the functions in Program, if it is the sharing analysis
	Keep     func(function string) bool
}

// NewRecorder starts a page. settings are shown in its heading, and only is the one function to show, or "".
func NewRecorder(unit *passes.Unit, pipeline []passes.Pass, settings, only string) *Recorder {
	r := &Recorder{
		model:      model{File: unit.Root.Name, Settings: settings, Points: map[int][]point{}},
		identities: newIdentities(), unit: unit, only: only, files: []*source.File{unit.Root},
		versions: map[string][]int{}, setIDs: map[string]int{}, placeIDs: map[sharingdump.Place]int{},
	}
	for _, pass := range pipeline {
		syntax := string(pass.Out.Family)
		if pass.Out.Family == passes.Target {
			syntax = pass.Out.Name
		}
		r.Passes = append(r.Passes, column{Name: pass.Name, Stage: pass.Stage, Purpose: pass.Purpose, Syntax: syntax, Status: notRun})
	}
	return r
}

// pending returns the column of a pass, or nil if the page has none.
func (r *Recorder) pending(pass passes.Pass) *column {
	if i := slices.IndexFunc(r.Passes, func(c column) bool { return c.Name == pass.Name && c.Status == notRun }); i >= 0 {
		return &r.Passes[i]
	}
	return nil
}

// Skipped notes that the options left a pass out.
func (r *Recorder) Skipped(pass passes.Pass) {
	if c := r.pending(pass); c != nil {
		c.Status = skipped
	}
}

// Ran notes what a pass left.
func (r *Recorder) Ran(pass passes.Pass, outcome Outcome) {
	c := r.pending(pass)
	if c == nil {
		return
	}
	family := pass.Out.Family
	if family == passes.Surface {
		r.noteFiles()
	}
	functions := r.functions(r.unit, family)
	parts := cut(outcome.Program, family, functions)
	if family == passes.Target && r.only != "" {
		parts = slices.DeleteFunc(parts, func(s section) bool { return s.Function == "" || !outcome.Keep(s.Function) })
	}
	c.Sections, c.Status = r.intern(parts), changed
	if c.Syntax == r.latest.Syntax {
		c.Previous = r.latest.Sections
		if slices.EqualFunc(c.Sections, c.Previous, func(a, b int) bool { return r.Sections[a].Text == r.Sections[b].Text }) {
			c.Status = unchanged
		}
	}
	r.latest = *c
	switch {
	case outcome.Aliases != nil:
		c.Status = findings
		r.notePoints(outcome.Aliases, parts, c.Sections)
	case outcome.Findings != "":
		own := cut(outcome.Findings, family, functions)
		if !slices.ContainsFunc(own, func(s section) bool { return s.Function != "" && slices.ContainsFunc(parts, s.startsLike) }) {
			// It is no annotated program, but a text of its own.
			own, c.Previous, c.Syntax = []section{{Text: outcome.Findings}}, nil, ""
		}
		c.Sections, c.Status = r.intern(own), findings
	}
}

func (s section) startsLike(other section) bool {
	first, _, _ := strings.Cut(s.Text, "\n")
	return strings.HasPrefix(other.Text, first+"\n")
}

// intern returns the indexes of sections, and adds those that are new.
func (r *Recorder) intern(parts []section) []int {
	ids := make([]int, len(parts))
	for i, s := range parts {
		s.Line = 0
		known := r.versions[s.Text]
		if at := slices.IndexFunc(known, func(id int) bool { return r.Sections[id].equals(s) }); at >= 0 {
			ids[i] = known[at]
			continue
		}
		ids[i] = len(r.Sections)
		r.versions[s.Text], r.Sections = append(known, ids[i]), append(r.Sections, s)
	}
	return ids
}

func (r *Recorder) notePoints(functions []sharingdump.Function, parts []section, ids []int) {
	sections := map[string]int{}
	for i, part := range parts {
		sections[part.Function] = ids[i]
	}
	for _, f := range functions {
		id, shown := sections[f.Name]
		if !shown || len(f.Statements) == 0 {
			continue
		}
		// The last statement is the last line.
		first := f.Statements[len(f.Statements)-1].Row + 1 - strings.Count(r.Sections[id].Text, "\n")
		for _, s := range f.Statements {
			p := point{Row: s.Row - first, Kind: s.Kind, Line: s.Line, Set: -1, Idle: s.Idle, Marks: s.Marks}
			for _, place := range s.Writes {
				p.Writes = append(p.Writes, r.internPlace(place))
			}
			if s.Reached {
				p.Set = r.internSet(s.Groups)
			}
			r.Points[id] = append(r.Points[id], p)
		}
	}
}

func (r *Recorder) internPlace(place sharingdump.Place) int {
	if _, known := r.placeIDs[place]; !known {
		r.placeIDs[place], r.Places = len(r.Places), append(r.Places, place)
	}
	return r.placeIDs[place]
}

func (r *Recorder) internSet(groups [][]sharingdump.Place) int {
	set := make([][]int, len(groups))
	for i, group := range groups {
		for _, place := range group {
			set[i] = append(set[i], r.internPlace(place))
		}
	}
	key := fmt.Sprint(set)
	if _, known := r.setIDs[key]; !known {
		r.setIDs[key], r.Sets = len(r.Sets), append(r.Sets, set)
	}
	return r.setIDs[key]
}

// noteFiles adds the user's modules, and a bundled one if it has the one function to show.
func (r *Recorder) noteFiles() {
	for _, f := range surfaceFuncs(r.unit) {
		if file := f.Pos.File; file != nil && (!file.Bundled || r.isShown(f.Name.Text)) && !slices.Contains(r.files, file) {
			r.files = append(r.files, file)
		}
	}
}

func (r *Recorder) isShown(function string) bool { return r.only != "" && function == r.only }

// sources returns a column for each file. With one function to show, it has only the lines of that.
func (r *Recorder) sources() []column {
	var columns []column
	for _, file := range r.files {
		c := column{Name: file.Name, Stage: "source", Purpose: "the source", Syntax: file.At(0).Spell("Paper", "Classic"), Status: changed}
		for _, s := range cut(file.Text, passes.Text, r.definedIn(file)) {
			if r.only == "" || r.isShown(s.Function) || s.Home != "" && s.Home == r.homes[r.only] {
				c.Sections, r.Sections = append(c.Sections, len(r.Sections)), append(r.Sections, s)
			}
		}
		if c.Sections != nil || r.only == "" {
			columns = append(columns, c)
		}
	}
	return columns
}
