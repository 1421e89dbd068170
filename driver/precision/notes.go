package precision

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// method says how the figures came about.
func (r *Report) method() string {
	text := fmt.Sprintf("Pairs other than native and missed are counted in the components of %s, so they compare across rows.\n", r.Basis)
	text += fmt.Sprintf("Each run had a budget of %d steps, and its oracle one of %d.\n", r.Steps, r.Work)
	for _, note := range []struct {
		outcome Outcome
		text    string
	}{
		{Finished, "Watched to the end"},
		{Failed, "Watched until it failed"},
		{OutOfSteps, "Watched until the steps ran out"},
		{OutOfWork, "Watched until the oracle's budget ran out"},
		{Unsafe, "Stopped at a value of the wrong shape"},
		{NoMain, "Analysed only, for lack of a main"},
		{NeedsC, "Analysed only, since main can reach C"},
		{Invalid, "Left out, for errors that come before the analysis"},
	} {
		var names []string
		for _, file := range r.Files {
			if file.Outcome == note.outcome {
				names = append(names, cmp.Or(file.Reason, file.Name))
			}
		}
		if len(names) > 1 && note.outcome == Finished {
			names = []string{fmt.Sprintf("%d programs", len(names))}
		}
		text += listed(note.text, names)
	}
	var substituted []string
	for _, t := range r.TooLarge {
		substituted = append(substituted, fmt.Sprintf("%s: %s, under %s, by %s", t.Program, t.Type, cmp.Or(t.Row, "the basis"), t.Substitute))
	}
	return text + listed("Folded by a coarser domain, for too many components (--max-components raises the limit)", substituted) + r.cellMethod()
}

// cellMethod names the programs whose cells are not simply those of a whole run. Those that nothing can run have been named.
func (r *Report) cellMethod() string {
	var cut, overruled, rejected []string
	for _, file := range r.Files {
		if file.Optimised == OutOfSteps {
			cut = append(cut, file.Name)
		} else if file.Optimised == Rejected {
			rejected = append(rejected, file.Name)
		}
		var rejecting []string
		for _, row := range file.Domains {
			if row.Cells != nil && row.Errors > 0 {
				rejecting = append(rejecting, row.Name)
			}
		}
		if len(rejecting) > 0 {
			overruled = append(overruled, file.Name+" ("+strings.Join(rejecting, ", ")+")")
		}
	}
	return listed("Cells counted only as far as every row got before the steps ran out", cut) +
		listed("Cells counted despite errors, since another analysis accepts it", overruled) +
		listed("No cells counted, since no analysis accepts it", rejected)
}

func listed(note string, names []string) string {
	switch len(names) {
	case 0:
		return ""
	case 1:
		return note + ": " + names[0] + "\n"
	}
	return note + ":\n    " + strings.Join(names, "\n    ") + "\n"
}

// maxPairsListed keeps the many disagreements on pairs from burying the few that decide a verdict.
const maxPairsListed = 10

func (r *Report) disagreements() string {
	if len(r.Domains) < 2 || r.IsEmpty() {
		return ""
	} else if len(r.Disagreements) == 0 {
		return "\nThe analyses agree on every error, mark and pair of named variables.\n"
	}
	var text strings.Builder
	for _, kind := range []Kind{ErrorKind, MarkKind, PairKind} {
		list := slices.DeleteFunc(slices.Clone(r.Disagreements), func(d Disagreement) bool { return d.Kind != kind })
		if len(list) > 0 {
			fmt.Fprintf(&text, "\nStatements on which the analyses disagree about %ss:\n", kind)
		}
		for i, d := range list {
			if kind == PairKind && i == maxPairsListed && len(r.Functions) == 0 {
				fmt.Fprintf(&text, "... and %d more, which --by-function and --json list\n", len(list)-i)
				break
			}
			fmt.Fprintf(&text, "%s:%d:%d: in `%s`, %s\n    under %s; not under %s\n",
				d.File, d.Line, d.Column, d.Function, d.Claim, strings.Join(d.Under, ", "), strings.Join(d.NotUnder, ", "))
		}
	}
	return text.String()
}
