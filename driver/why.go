package driver

import (
	"fmt"
	"io"
	"strings"

	"pawns/driver/internal/effects"
	"pawns/driver/internal/report"
	"pawns/driver/internal/sourceview"
	"pawns/ir/source"
)

// Explanation says whether a variable needs a mark on some line, and by which chain of statements.
type Explanation struct {
	file     *source.File
	line     int
	variable string
	answers  []sourceview.Answer
}

// Why checks a program, and explains the mark on a variable in one of its lines. A program with
// errors has an explanation beside [ErrRejected], unless they kept that line from the analysis.
// If there is no such statement or variable, the error is an [OptionError].
func (c *Compiler) Why(root *source.File, line int, variable string) (why *Explanation, result *Result, err error) {
	result, err = c.withoutDumps().Check(root)
	if err != nil && err != ErrRejected {
		return nil, result, err
	}
	defer func() {
		if cause := recover(); cause != nil {
			why, err = nil, panicked(sharingPass, cause)
		}
	}()
	answers, unfit := sourceview.Why(result.Unit, line, variable)
	switch {
	case unfit == nil:
		return &Explanation{root, line, variable, answers}, result, err
	case err == nil:
		return nil, result, &OptionError{unfit.Error()}
	}
	// The errors may be why the statement was not found.
	return nil, result, fmt.Errorf("%w; %w", unfit, err)
}

// Text returns the explanation as `pawnsc why` prints it.
func (e *Explanation) Text(colour bool) string {
	return sourceview.WhyText(e.file, e.line, e.answers, colour)
}

// WriteJSON writes it as one object on one line: see docs/dumps.md.
func (e *Explanation) WriteJSON(w io.Writer) error {
	type link struct {
		report.Position
		SourceLine string `json:"source_line,omitempty"`
		Message    string `json:"message"`
	}
	type answer struct {
		Function string         `json:"function"`
		Status   effects.Status `json:"status"`
		Message  string         `json:"message"`
		Chain    []link         `json:"chain"`
	}
	var answers []answer
	for _, a := range e.answers {
		var chain []link
		for _, l := range a.Chain {
			text := ""
			if l.Pos.IsValid() {
				text = strings.TrimSpace(l.Pos.File.LineText(l.Pos.Line()))
			}
			chain = append(chain, link{report.At(l.Pos), text, l.Text})
		}
		answers = append(answers, answer{a.Function, a.Status, a.Summary, chain})
	}
	return report.WriteLine(w, struct {
		Version  int      `json:"version"`
		File     string   `json:"file"`
		Line     int      `json:"line"`
		Variable string   `json:"variable"`
		Answers  []answer `json:"answers"`
	}{documentVersion, e.file.Name, e.line, e.variable, answers})
}
