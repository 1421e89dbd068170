package sourceview

import (
	"fmt"
	"slices"
	"strings"

	"pawns/driver/internal/effects"
	"pawns/driver/internal/report"
	"pawns/driver/internal/suggest"
	"pawns/ir/core"
	"pawns/ir/source"
	"pawns/passes"
)

// Answer is how one statement stands to the mark on a variable. Each copy of a function has its own.
type Answer struct {
	Function string
	Status   effects.Status
	Summary  string
	Chain    []effects.Link
}

// Why answers for the statements on a line of the root file. An error says that the question does not fit the program.
func Why(unit *passes.Unit, line int, name string) (answers []Answer, err error) {
	root, result := unit.Root, unit.Sharing()
	if count := report.LineCount(root); line < 1 || line > count {
		return nil, fmt.Errorf("there is no line %d in %s, which has %d", line, root.Name, count)
	}
	err = fmt.Errorf("there is no statement on line %d of %s", line, root.Name)
	for _, d := range definitions(unit) {
		if !d.body.has(root, line) {
			continue
		}
		if d.funcs == nil && !d.isForeign {
			err = fmt.Errorf("`%s` is not analysed, because of an error", d.source)
		}
		var names []string
		var unchanged []Answer
		count, hasStatement := len(answers), false
		for _, f := range d.funcs {
			q := question{effects.Of(f, result), line, name}
			nodes := q.nodes()
			hasStatement = hasStatement || nodes != nil
			if nodes != nil && q.Obstacle != "" {
				return nil, fmt.Errorf("`%s` is not analysed: %s", d.source, q.Obstacle)
			}
			for _, v := range q.Variables() {
				if names = append(names, v.Name); nodes != nil && effects.IsCalled(v, name) {
					unchanged = []Answer{q.unchanged(v, nodes)}
				}
			}
			answers = append(answers, q.answers(nodes)...)
		}
		if len(answers) == count {
			answers = append(answers, unchanged...)
		}
		if hasStatement {
			err = fmt.Errorf("there is no variable %q on line %d, in `%s`%s", name, line, d.source, suggest.Hint(name, names))
		}
	}
	if answers == nil {
		return nil, err
	}
	return answers, nil
}

// question is about one function or lambda.
type question struct {
	*effects.Function
	line int
	name string
}

// nodes returns those on the line, those of a statement that goes on over it, and those that a mark on it covers.
func (q question) nodes() (found []core.Node) {
	core.Walk(q.Body, func(n core.Node) {
		s := n.At().Statement
		if n.At().Pos.Line() == q.line || s != nil && (slices.ContainsFunc(s.Marks, q.isAsked) || q.spans(s)) {
			found = append(found, n)
		}
	})
	return found
}

func (q question) spans(s *core.Statement) bool {
	return s.Pos.Line() <= q.line && s.End > 0 && q.line <= s.Pos.File.At(s.End-1).Line() && isStraight(q.Function, s)
}

func (q question) isAsked(mark core.Mark) bool {
	return mark.Pos.Line() == q.line && effects.IsCalled(mark.Var, q.name)
}

func (q question) answers(nodes []core.Node) (answers []Answer) {
	for _, n := range nodes {
		for _, need := range q.Needs(n) {
			if effects.IsCalled(need.Place.Var, q.name) {
				answers = append(answers, Answer{q.Source, need.Status, q.summary(need), q.Chain(need)})
			}
		}
	}
	for _, spare := range q.Spares() {
		if q.isAsked(spare.Mark) {
			answers = append(answers, Answer{q.Source, effects.Needless, fmt.Sprintf("the mark `!%s` is needless", q.name),
				[]effects.Link{{Pos: spare.Pos, Text: fmt.Sprintf("!%s can go: %s", q.name, spare.Reason)}}})
		}
	}
	return answers
}

func (q question) summary(need effects.Need) string {
	summary := fmt.Sprintf("the mark `!%s` is needed", q.name)
	switch need.Status {
	case effects.Missing:
		summary += ", and is missing"
	case effects.Forbidden:
		summary = fmt.Sprintf("`%s` may change, which no mark allows, because that part of it is %s", q.name, need.Objection())
	case effects.Covered:
		summary = fmt.Sprintf("the state variable `%s` may change, and the `!` before the call marks it", q.name)
	}
	if !need.Direct && !q.Explains() {
		summary += "; the engine does not tell how the sharing arose"
	}
	return summary
}

func (q question) unchanged(v *core.Var, nodes []core.Node) Answer {
	pos := nodes[0].At().Pos
	if i := slices.IndexFunc(nodes, func(n core.Node) bool { return n.At().Pos.Line() == q.line }); i >= 0 {
		pos = nodes[i].At().Pos
	}
	return Answer{q.Source, effects.Unchanged, fmt.Sprintf("`%s` needs no mark here", q.name),
		[]effects.Link{{Pos: pos, Text: q.name + ": " + q.WhyUnneeded(v, nodes)}}}
}

// WhyText prints answers about a line of a file. Copies of a function that have one answer share it.
func WhyText(file *source.File, line int, answers []Answer, colour bool) string {
	sheet := report.NewSheet(colour, file)
	for i, answer := range answers {
		isAlike := func(other Answer) bool {
			return other.Summary == answer.Summary && slices.Equal(other.Chain, answer.Chain)
		}
		if slices.ContainsFunc(answers[:i], isAlike) {
			continue
		}
		var functions []string
		for _, other := range answers[i:] {
			if name := "`" + other.Function + "`"; isAlike(other) && !slices.Contains(functions, name) {
				functions = append(functions, name)
			}
		}
		sheet.Heading(fmt.Sprintf("%s:%d: in %s, %s", file.Name, line, strings.Join(functions, " and "), answer.Summary))
		var last source.Pos
		for _, link := range answer.Chain {
			if link.Pos.IsValid() && (link.Pos.File != last.File || link.Pos.Line() != last.Line()) {
				sheet.Source(link.Pos.File, link.Pos.Line())
			}
			sheet.Note(report.Item{}, report.Item{Text: link.Text, Tone: report.Cyan})
			last = link.Pos
		}
	}
	return sheet.String()
}
