package escape

import (
	"cmp"

	"pawns/ir/core"
	"pawns/passes/analysis"
)

// value is a variable, or one argument of all the calls of closures of one size.
type value struct {
	fate  fate
	cause core.Node // where it is kept, if it is
	flows []*flow   // those that read its fate
	fact  analysis.Fact
}

// flow says that the fate of to includes one that follows from the fate of from.
type flow struct {
	step     step
	to, from *value
	param    *value    // of a call, whose result is from
	at       core.Node // of a call
}

type step uint8

const (
	copied         step = iota // from is to, or points into the same cell
	read                       // from is read out of to
	held                       // from is a new cell that holds to
	passed                     // to is an argument
	passedForData              // the same, where the result cannot be a closure
	passedAtTheEnd             // the same, where the result is the caller's own
)

// solver raises fates until every flow holds. A fate has few bits and only gains
// them, so each flow is followed a bounded number of times.
type solver struct{ analysis.Solver }

func (s *solver) raise(v *value, by fate, cause core.Node) {
	if by&^v.fate == 0 {
		return
	}
	if by&^v.fate&escaping != 0 {
		v.cause = cause
	}
	v.fate |= by
	s.Changed(&v.fact)
}

func (s *solver) follow(f *flow) {
	s.Read(&f.from.fact)
	from, cause := f.from.fate, f.from.cause
	switch f.step {
	case copied:
		s.raise(f.to, from, cause)
	case read:
		//rule:skip a field escapes without its cell's contents
		s.raise(f.to, from.ofHolder(), cause)
	case held:
		//rule:skip a cell escapes without what it holds
		s.raise(f.to, from.ofContents(), cause)
	default:
		s.Read(&f.param.fact)
		var inClosure fate
		if f.step == passed {
			inClosure = from.anywhere()
		} else if f.step == passedAtTheEnd {
			inClosure = enclosed
		}
		s.raise(f.to, f.param.fate&escaping, f.at)
		//rule:skip a callee returns no argument
		s.raise(f.to, f.param.fate.ofArgument(from, inClosure), cmp.Or(cause, f.at))
	}
}
