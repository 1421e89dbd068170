package oracle

import (
	"slices"

	"pawns/ir/core"
	"pawns/ir/interp"
	"pawns/ir/types"
)

// answer is a pure call that a function has made since its last statement with an effect.
type answer struct {
	fn       *core.Func // nil for a function value, which is then the first operand
	operands []interp.Value
	result   interp.Value
}

// Bounds on the calls that are remembered, and on the cells of two values that are compared.
const (
	mostAnswers  = 16
	mostCompared = 64
)

// isPureCall reports whether stmt is a call that, by its marks and its arrows, changes nothing.
func isPureCall(stmt core.Stmt) bool {
	arrows, bang := appliedArrows(stmt)
	if statement := stmt.At().Statement; len(arrows) == 0 || bang || statement != nil && len(statement.Marks) > 0 {
		return false
	}
	return !slices.ContainsFunc(arrows, func(arrow *types.Arrow) bool {
		return arrow.Contract != nil && (len(arrow.Contract.Implicit) > 0 || slices.ContainsFunc(arrow.Contract.Params, func(p types.Formal) bool { return p.Mutable }))
	})
}

// checkAnswer compares the result of a pure call with those of the earlier ones that had equal operands.
func (o *Oracle) checkAnswer(c *call, frame interp.Frame, stmt core.Stmt) {
	if !isPureCall(stmt) {
		c.answers = c.answers[:0]
		return
	}
	let := stmt.(*core.Let)
	now := answer{result: frame.Value(let.Var)}
	if known, ok := let.Op.(*core.Call); ok {
		now.fn = known.Func
	}
	let.Operands(func(v **core.Var) { now.operands = append(now.operands, frame.Value(*v)) })
	for _, old := range c.answers {
		if old.fn != now.fn || len(old.operands) != len(now.operands) {
			continue
		}
		if left := mostCompared; !differ(old.operands, now.operands, &left) && left > 0 {
			if differ([]interp.Value{old.result}, []interp.Value{now.result}, new(mostCompared)) {
				o.fault(TwoAnswers, c, stmt.At().Pos, "this pure call gave another answer than an earlier one with equal arguments")
			}
			return
		}
	}
	if len(c.answers) < mostAnswers {
		c.answers = append(c.answers, now)
	}
}

// differ reports whether it finds values to differ before it has no comparisons left.
func differ(as, bs []interp.Value, left *int) bool {
	if len(as) != len(bs) {
		return true
	}
	for i := 0; i < len(as) && *left > 0; i++ {
		if *left--; as[i] != bs[i] && (!as[i].Resembles(bs[i]) || differ(as[i].Cells(), bs[i].Cells(), left)) {
			return true
		}
	}
	return false
}
