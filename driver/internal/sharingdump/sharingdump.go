// Package sharingdump lists the result of the sharing analysis statement by statement,
// for the JSON dump and the page. docs/dumps.md describes the fields.
package sharingdump

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"pawns/driver/internal/effects"
	"pawns/driver/internal/report"
	"pawns/ir/core"
	"pawns/ir/types"
	"pawns/passes/sharing"
)

// Function is one function of Core. One with no body, or with an error that
// kept it from the analysis, has no statements.
type Function struct {
	Name   string `json:"name"`
	Source string `json:"source_name"`
	report.Position
	Type       string             `json:"type"`
	Variables  []Variable         `json:"variables"`
	Statements []Statement        `json:"statements"`
	TooLarge   []sharing.TooLarge `json:"too_large,omitempty"`
}

// Variable is a parameter, a state variable or a local.
type Variable struct {
	Name   string `json:"name"`
	Source string `json:"source_name,omitempty"`
	Type   string `json:"type"`
	report.Position
}

// Statement is a point in a function, and the alias set there.
type Statement struct {
	Kind string `json:"kind"`
	Text string `json:"text"`
	report.Position
	Depth      int       `json:"depth"`
	Reached    bool      `json:"reached"`
	Groups     [][]Place `json:"groups"`
	SourceLine string    `json:"source_line,omitempty"`
	Writes     []Place   `json:"writes,omitempty"`
	Marks      []Mark    `json:"marks,omitempty"`

	// Row is its line in the printed program, from 0.
	Row int `json:"-"`
	// Idle says that it belongs to a branch that does nothing, such as a missing else.
	Idle bool `json:"-"`
}

// Mark is one that a statement needs, or one that it has and does not need.
type Mark struct {
	Variable string         `json:"variable"`
	Status   effects.Status `json:"status"`
	Reason   string         `json:"reason"`
	Place    Place          `json:"place,omitzero"` // may change when Via is written
	Via      Place          `json:"via,omitzero"`
}

// Place is a component of a variable, or the pseudo-variable abstract.
type Place struct {
	Variable  string `json:"variable,omitempty"`
	Component string `json:"component,omitempty"`
	Abstract  bool   `json:"abstract,omitempty"`
}

// Of lists the functions of p that keep accepts.
func Of(p *core.Program, result sharing.Result, keep func(string) bool) []Function {
	text := newListing(p, keep)
	functions := []Function{}
	for _, f := range p.Funcs {
		if !keep(f.Name) {
			continue
		}
		l := lister{text: text, names: core.Names(f), statements: []Statement{}}
		if f.Body != nil {
			l.Function = effects.Of(f, result)
			l.spares = map[core.Node][]effects.Spare{}
			for _, spare := range l.Spares() {
				l.spares[spare.Node] = append(l.spares[spare.Node], spare)
			}
			l.add("entry", &core.Origin{Pos: f.Pos}, 0, text.next[sharing.Point{Block: f.Body}]-1, sharing.Point{Block: f.Body})
			l.statements[0].Text = f.Name
			l.block(f.Body, 0)
		}
		functions = append(functions, Function{f.Name, f.Source, report.At(f.Pos), types.Erased(f.Type), variables(l.names), l.statements, sharing.TooLargeIn(result, f)})
	}
	return functions
}

func variables(names map[*core.Var]string) []Variable {
	list := []Variable{}
	for _, v := range slices.SortedFunc(maps.Keys(names), func(a, b *core.Var) int { return cmp.Compare(a.ID, b.ID) }) {
		list = append(list, Variable{names[v], v.Name, types.Erased(v.Type), report.At(v.Pos)})
	}
	return list
}

// listing is a printed program, and the row of the line that follows each point.
type listing struct {
	lines []string
	next  map[sharing.Point]int
}

// newListing finds the points by having the printer put a comment at each.
func newListing(p *core.Program, keep func(string) bool) *listing {
	const marker = "\x00"
	var points []sharing.Point
	text := core.Print(p, core.PrintOptions{Keep: keep, After: func(_ *core.Func, n core.Node, b *core.Block) []string {
		if b == nil {
			return nil
		}
		stmt, _ := n.(core.Stmt)
		points = append(points, sharing.Point{Block: b, After: stmt})
		return []string{marker}
	}})
	l := &listing{next: map[sharing.Point]int{}}
	for line := range strings.SplitSeq(text, "\n") {
		if strings.HasSuffix(line, marker) {
			l.next[points[0]], points = len(l.lines), points[1:]
		} else {
			l.lines = append(l.lines, line)
		}
	}
	return l
}

// lister lists the statements of one function in the order of the text.
type lister struct {
	*effects.Function
	text       *listing
	names      map[*core.Var]string
	spares     map[core.Node][]effects.Spare
	statements []Statement
}

func (l *lister) block(b *core.Block, depth int) {
	before := sharing.Point{Block: b}
	for _, stmt := range b.Stmts {
		after := sharing.Point{Block: b, After: stmt}
		l.add(kind(stmt), stmt.At(), depth, l.text.next[before], after)
		l.addEffects(stmt)
		stmt.Blocks(func(body *core.Block) { l.block(body, depth+1) })
		before = after
	}
	l.add(kind(b.Exit), b.Exit.At(), depth, l.text.next[before], before)
	l.addEffects(b.Exit)
	b.Exit.Blocks(func(body *core.Block) {
		start, first := sharing.Point{Block: body}, body.Exit.At()
		if len(body.Stmts) > 0 {
			first = body.Stmts[0].At()
		}
		from := len(l.statements)
		l.add("branch", first, depth, l.text.next[start]-1, start)
		l.block(body, depth+1)
		for i := from; isIdle(body) && i < len(l.statements); i++ {
			l.statements[i].Idle = true
		}
	})
}

// isIdle reports whether a branch only yields ().
func isIdle(b *core.Block) bool {
	if _, branches := b.Exit.(*core.Case); branches || len(b.Stmts) > 1 {
		return false
	} else if len(b.Stmts) == 0 {
		jump, ok := b.Exit.(*core.Jump)
		return ok && len(jump.Args) == 0
	}
	let, ok := b.Stmts[0].(*core.Let)
	if !ok {
		return false
	}
	built, ok := let.Op.(*core.Construct)
	return ok && built.Con.Owner == types.Unit
}

// addEffects gives the last statement the writes and marks of its node.
func (l *lister) addEffects(n core.Node) {
	s := &l.statements[len(l.statements)-1]
	for _, place := range l.Written(n) {
		s.Writes = append(s.Writes, l.place(place))
	}
	for _, need := range l.Needs(n) {
		s.Marks = append(s.Marks, Mark{l.names[need.Place.Var], need.Status, l.Reason(need), l.place(need.Place), l.place(need.Via)})
	}
	for _, spare := range l.spares[n] {
		s.Marks = append(s.Marks, Mark{Variable: cmp.Or(l.names[spare.Var], spare.Var.Name), Status: effects.Needless, Reason: spare.Reason})
	}
}

func (l *lister) place(p sharing.Place) Place {
	return Place{l.names[p.Var], p.Component, p.Var == nil}
}

// longestLine keeps a dump linear in a program that has thousands of statements on a line.
const longestLine = 400

func (l *lister) add(kind string, origin *core.Origin, depth, row int, point sharing.Point) {
	s := Statement{Kind: kind, Text: unpadded(l.text.lines[row]), Position: report.At(origin.Pos), Depth: depth, Groups: [][]Place{}, Row: row}
	if origin.Pos.IsValid() {
		s.SourceLine = report.Shorten(strings.TrimSpace(origin.Pos.File.LineText(s.Line)), longestLine)
	}
	if set := l.Sets[point]; set != nil {
		s.Reached = true
		for _, group := range set.Groups() {
			places := make([]Place, len(group))
			for i, place := range group {
				places[i] = l.place(place)
			}
			s.Groups = append(s.Groups, places)
		}
	}
	l.statements = append(l.statements, s)
}

// unpadded drops the spaces that indent a line and that line up its type.
func unpadded(line string) string {
	if at := strings.LastIndex(line, " :: "); at >= 0 {
		line = strings.TrimRight(line[:at], " ") + line[at:]
	}
	return strings.TrimSpace(line)
}

func kind(n core.Node) string {
	switch n.(type) {
	case *core.Let:
		return "let"
	case *core.Assign:
		return "assign"
	case *core.Init:
		return "init"
	case *core.Join:
		return "join"
	case *core.Return:
		return "return"
	case *core.Jump:
		return "jump"
	case *core.Case:
		return "case"
	case *core.Miss:
		return "miss"
	}
	return "other"
}
