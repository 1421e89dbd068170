package closure

import (
	"fmt"
	"maps"
	"slices"

	"pawns/ir/core"
	"pawns/passes/compose"
)

// An applier gives a fixed number of arguments to a closure of any arity:
//
//	$apply2 x y self = case arity self of
//	    1 -> g = enter self x self; g y
//	    2 -> enter self x y self
//	    3 -> closure $hold2of3 1 x y self
//
// The whole program is known, so only the sizes that can meet are written. None is above widestStage.

// applier returns the applier for count arguments. It gets its body last, when
// all the arities are known.
func (c *converter) applier(count int) *core.Func {
	if c.appliers[count] == nil {
		c.appliers[count], _, _ = c.newCode(fmt.Sprintf("$apply%d", count), count)
		for _, arity := range slices.Clone(c.arities) {
			c.meet(arity, count)
		}
	}
	return c.appliers[count]
}

func (c *converter) addArity(arity int) {
	if at, known := slices.BinarySearch(c.arities, arity); !known {
		c.arities = slices.Insert(c.arities, at, arity)
		for _, count := range slices.Sorted(maps.Keys(c.appliers)) {
			c.meet(arity, count)
		}
	}
}

// meet provides for what is left over when count arguments reach a closure.
func (c *converter) meet(arity, count int) {
	if arity > count {
		c.addArity(arity - count)
	} else if arity < count {
		c.applier(count - arity)
	}
}

func (c *converter) writeAppliers() {
	for _, count := range slices.Sorted(maps.Keys(c.appliers)) {
		f := c.appliers[count]
		args, closure := f.Params[:count], f.Params[count]
		w := compose.Body(f)
		var alts []*core.Alt
		for _, arity := range c.arities {
			if arity != count {
				alt := w.Nested()
				alt.Return(c.applyInexactly(alt, closure, arity, args))
				alts = append(alts, &core.Alt{Int: int64(arity), Body: alt.Block})
			}
		}
		exact := w
		if len(alts) > 0 {
			exact = w.Nested()
			caseOfArity(w, closure, alts, exact.Block)
		}
		exact.Return(exact.Let(core.Word(), enter(closure, args)))
	}
}

func (c *converter) applyInexactly(w compose.Writer, closure *core.Var, arity int, args []*core.Var) *core.Var {
	if arity < len(args) {
		next := w.Let(core.Word(), enter(closure, args[:arity]))
		return w.Let(core.Word(), compose.Call(c.appliers[len(args)-arity], with(args[arity:], next)))
	}
	missing := arity - len(args)
	code, rest, self := c.newCode(fmt.Sprintf("$hold%dof%d", len(args), arity), missing)
	body := compose.Body(code)
	held := captured(body, self, len(args)+1)
	body.Return(body.Let(core.Word(), enter(held[len(args)], slices.Concat(held[:len(args)], rest))))
	return w.Let(core.Word(), &core.Closure{Code: code, Arity: missing, Args: with(args, closure)})
}
