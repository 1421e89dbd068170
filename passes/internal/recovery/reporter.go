package recovery

import (
	"fmt"

	"pawns/ir/source"
)

// Reporter records the errors of one declaration after another.
type Reporter struct {
	Diagnostics *source.Diagnostics
	Reported    map[source.Pos]bool // so that the copy that an alias or a renaming made does not repeat an error

	// About the declaration at hand:
	Function string
	Failed   bool
}

// NewReporter adds to diagnostics.
func NewReporter(diagnostics *source.Diagnostics) Reporter {
	return Reporter{Diagnostics: diagnostics, Reported: map[source.Pos]bool{}}
}

// Fail marks the declaration as failed. Only the first error at a position is kept.
func (r *Reporter) Fail(at source.Pos, code source.Code, format string, args ...any) *source.Diagnostic {
	r.Failed = true
	if r.Reported[at] {
		return &source.Diagnostic{}
	}
	r.Reported[at] = true
	return r.Diagnostics.Add(at, code, r.Function, fmt.Sprintf(format, args...))
}

// Count words a number of things for a message, as in "2 arguments".
func Count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
