// Package effects reads an engine's findings as a person asks about them: what a statement
// writes, which marks it needs and why, and which of its marks are spare. It knows engines only
// by package sharing.
package effects

import (
	"fmt"
	"slices"

	"pawns/ir/core"
	"pawns/ir/source"
	"pawns/passes/sharing"
)

// Function is what was found in one function that has a body.
type Function struct {
	*core.Func
	Result sharing.Result
	Sets   map[sharing.Point]*sharing.Set
	Before map[core.Node]sharing.Point
	// Obstacle says what stopped the analysis, if something did. Then nothing is known of the marks.
	Obstacle string

	updates map[core.Node]sharing.Update
	binders map[*core.Var]core.Node
	nodes   map[*core.Statement][]core.Node
}

// Of reads the result for f.
func Of(f *core.Func, result sharing.Result) *Function {
	fn := &Function{Func: f, Result: result, Sets: result.Sets(f), Before: sharing.Before(f),
		updates: map[core.Node]sharing.Update{}, binders: map[*core.Var]core.Node{}, nodes: map[*core.Statement][]core.Node{}}
	core.Walk(f.Body, func(n core.Node) {
		fn.nodes[n.At().Statement] = append(fn.nodes[n.At().Statement], n)
		for _, v := range core.Bound(n) {
			fn.binders[v] = n
		}
	})
	analysis, ok := result.(sharing.Analysis)
	if !ok {
		fn.Obstacle = "the program has lost its contracts"
		return fn
	}
	switch found := analysis.Findings(f); {
	case found != nil && found.PastLimit != "":
		fn.Obstacle = "it " + found.PastLimit
	case found != nil && found.TooLarge != nil:
		fn.Obstacle = "a type in it has too many components"
	default:
		for _, u := range sharing.Updates(analysis, f) {
			fn.updates[u.Node] = u
		}
	}
	return fn
}

// Nodes returns those that were made from a statement, but not from the statements inside it.
func (f *Function) Nodes(s *core.Statement) []core.Node { return f.nodes[s] }

// Written returns the places that n may write.
func (f *Function) Written(n core.Node) []sharing.Place { return f.updates[n].Written }

// WritesAbstract reports whether n may write an abstract cell, which is an error.
func (f *Function) WritesAbstract(n core.Node) bool { return f.updates[n].Abstract.Var != nil }

// Status is how a statement stands to a mark.
type Status string

// The statuses, as JSON names them.
const (
	Needed    Status = "needed"    // and written
	Missing   Status = "missing"   // needed, and not written
	Forbidden Status = "forbidden" // the variable may change, and no mark allows that
	Covered   Status = "covered"   // a state variable, which the ! before the call marks
	Needless  Status = "needless"  // written, and not needed
	Unchanged Status = "unchanged" // neither written nor needed
)

// Need is a live variable that a node may change.
type Need struct {
	sharing.Change
	Node   core.Node
	Status Status
	Direct bool // the node writes through the variable itself
}

// Needs returns those of n, the variables that it writes through first.
func (f *Function) Needs(n core.Node) []Need {
	var direct, others []Need
	u := f.updates[n]
	for _, c := range u.Changes {
		need := Need{Change: c, Node: n, Status: Needed}
		switch {
		case c.Fault == sharing.Unmarked:
			need.Status = Missing
		case c.Fault != sharing.NoFault:
			need.Status = Forbidden
		case slices.Contains(u.Covered, c.Place.Var):
			need.Status = Covered
		}
		if need.Direct = slices.ContainsFunc(u.Written, func(p sharing.Place) bool { return p.Var == c.Place.Var }); need.Direct {
			direct = append(direct, need)
		} else {
			others = append(others, need)
		}
	}
	return append(direct, others...)
}

// Reason says in a few words why a variable may change.
func (f *Function) Reason(need Need) string {
	if need.Direct {
		return "written"
	}
	reason := "shares " + f.Spell(need.Via)
	for _, cause := range f.causes(need.Node, need.Place, need.Via) {
		if cause.Stmt == nil {
			return reason + " on entry"
		}
		if line := BindingPos(cause.Stmt).Line(); cause.Stmt.At().Statement != need.Node.At().Statement {
			return fmt.Sprintf("%s since line %d", reason, line)
		}
	}
	return reason
}

// Objection says what is wrong with a need, or "".
func (need Need) Objection() string {
	switch need.Fault {
	case sharing.Unmarked:
		return "missing"
	case sharing.Immutable:
		return "not mutable"
	case sharing.PartOfAbstract:
		return "abstract"
	case sharing.Retyped:
		return "also used at another type"
	}
	return ""
}

// Spare is a mark that no statement under it needs.
type Spare struct {
	core.Mark
	Node   core.Node // of the outermost statement that has it: the last that writes, or else the first
	Reason string
}

// Spares returns them in the order of the statements.
func (f *Function) Spares() (spares []Spare) {
	if f.Obstacle != "" {
		return nil
	}
	// A trailing mark is on each statement inside its own too, so it is known by its position.
	var marks []Spare
	under := map[source.Pos][]core.Node{}
	core.Walk(f.Body, func(n core.Node) {
		if s := n.At().Statement; s != nil {
			for _, mark := range s.Marks {
				if under[mark.Pos] == nil {
					marks = append(marks, Spare{Mark: mark, Node: n})
				}
				under[mark.Pos] = append(under[mark.Pos], n)
			}
		}
	})
	for _, spare := range marks {
		for _, n := range f.nodes[spare.Node.At().Statement] {
			if len(f.Written(n)) > 0 {
				spare.Node = n
			}
		}
		if spare.Reason = f.WhyUnneeded(spare.Var, under[spare.Pos]); spare.Reason != "" {
			spares = append(spares, spare)
		}
	}
	return spares
}

// WhyUnneeded says why none of the nodes needs a mark on v, or "" if one does.
func (f *Function) WhyUnneeded(v *core.Var, nodes []core.Node) string {
	var reached, writes, touched, covered bool
	for _, n := range nodes {
		for _, need := range f.Needs(n) {
			if need.Place.Var == v && need.Status != Covered {
				return ""
			}
			covered = covered || need.Place.Var == v
		}
		set := f.Sets[f.Before[n]]
		reached, writes = reached || set != nil, writes || len(f.Written(n)) > 0
		touched = touched || slices.ContainsFunc(f.Written(n), func(written sharing.Place) bool {
			_, found := aliasIn(set, written, func(other *core.Var) bool { return other == v })
			return found || written.Var == v
		})
	}
	switch {
	case !reached:
		return "never reached"
	case covered:
		return "covered by the ! before the call"
	case !writes:
		return "nothing is written"
	case touched || f.isDeadAfter(v, nodes):
		return "not used afterwards"
	}
	return "shares no written cell"
}

func (f *Function) isDeadAfter(v *core.Var, nodes []core.Node) bool {
	return f.binders[v] != nil && !v.Polymorphic && !slices.ContainsFunc(nodes, func(n core.Node) bool { return f.nextUse(v, n) != nil })
}

// aliasIn returns a place that is paired with p in a set, which may be nil, and whose variable is wanted.
func aliasIn(set *sharing.Set, p sharing.Place, wanted func(*core.Var) bool) (sharing.Place, bool) {
	if set != nil {
		if i := slices.Index(set.Places, p); i >= 0 {
			for _, j := range set.Aliases[i] {
				if wanted(set.Places[j].Var) {
					return set.Places[j], true
				}
			}
		}
	}
	return sharing.Place{}, false
}

// BindingPos returns where the user's variable that n binds stands, or else where n does.
func BindingPos(n core.Node) source.Pos {
	for _, v := range core.Bound(n) {
		if v.Name != "" && v.Pos.IsValid() {
			return v.Pos
		}
	}
	return n.At().Pos
}

// Rebinds reports whether n is a join, and v only stands for the variable of its name that each branch binds.
func Rebinds(n core.Node, v *core.Var) bool {
	join, ok := n.(*core.Join)
	return ok && slices.Contains(join.Label.Params, v) && v.Name != "" && v.Pos == join.Pos
}
