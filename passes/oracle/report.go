package oracle

import (
	"fmt"

	"pawns/ir/core"
	"pawns/ir/source"
	"pawns/passes/sharing"
)

// Report is what the oracle saw in one run.
type Report struct {
	// Faults has each cause once, in the order found. In a program that the
	// checker accepts, each is a fault of the checker.
	Faults []*Fault
	// Exhausted says that the budget of work ran out, so the rest of the run was not watched.
	Exhausted bool
	// Observed has the functions that ran while the oracle watched.
	Observed map[*core.Func]*Observations
}

// Observations are what all the calls of one function really did.
type Observations struct {
	Calls int
	// Pairs has the places that had a cell in common, at each point examined: all
	// that were reached, except after a statement that only computes an atomic value.
	// A pair is there in one order only, and a place with a cell is paired with itself.
	Pairs map[sharing.Point]map[[2]sharing.Place]bool
	// Changed has the parts of live variables that each statement changed, which
	// are the marks that the run needed. Stmt.At().Statement is its source.
	Changed map[core.Stmt]map[sharing.Place]bool
}

// Kind names a kind of fault.
type Kind string

const (
	// MissedAlias is a cell of two places that the alias set does not pair.
	MissedAlias Kind = "missed-alias"
	// UnmarkedChange is a change to a live variable that no mark covers.
	UnmarkedChange Kind = "unmarked-change"
	// ImmutableChange is a change to a parameter or state variable that the signature forbids.
	ImmutableChange Kind = "immutable-change"
	// AbstractChange is a change to a live abstract value, or to a constant.
	AbstractChange Kind = "abstract-change"
	// EscapedState is the cell of a state variable where that variable is not defined.
	EscapedState Kind = "escaped-state"
	// WrongShape is a value that its type does not have, or none at all. It ends the run.
	WrongShape Kind = "wrong-shape"
	// TypeConfusion is a cell of a live variable that holds a value of another type, though nothing has read it yet.
	TypeConfusion Kind = "type-confusion"
	// UnmarkedEffect is input, output or the use of a state variable, inside a call that does not show it.
	UnmarkedEffect Kind = "unmarked-effect"
	// TwoAnswers is a pure call whose result differs from that of an earlier one with equal arguments.
	TwoAnswers Kind = "two-answers"
)

// Fault is one broken promise.
type Fault struct {
	Kind     Kind
	Pos      source.Pos
	Function string // as in the source
	Places   []sharing.Place
	Message  string
}

func (f *Fault) String() string {
	return fmt.Sprintf("%s: fault[%s]: in `%s`, %s", f.Pos, f.Kind, f.Function, f.Message)
}

// faultKey is a cause. A missed alias or a confusion has no position, since it shows again at every later point.
type faultKey struct {
	kind Kind
	pos  source.Pos
	vars [2]*core.Var
}

// fault records a fault about one or two places. The format has a %s for each.
func (o *Oracle) fault(kind Kind, c *call, pos source.Pos, format string, places ...sharing.Place) {
	key := faultKey{kind: kind}
	if kind != MissedAlias && kind != TypeConfusion {
		key.pos = pos
	}
	var names []any
	for i, p := range places {
		key.vars[i], names = p.Var, append(names, describe(p))
	}
	if !o.reported[key] {
		o.reported[key] = true
		o.report.Faults = append(o.report.Faults, &Fault{kind, pos, c.fn.Source, places, fmt.Sprintf(format, names...)})
	}
}

func describe(p sharing.Place) string {
	name := "`" + p.Var.Name + "`"
	if p.Var.Name == "" {
		name = fmt.Sprintf("the value at %d:%d", p.Var.Pos.Line(), p.Var.Pos.Column())
	}
	if p.Component == "" {
		return name
	}
	return "[" + p.Component + "] of " + name
}
