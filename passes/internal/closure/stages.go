package closure

import (
	"fmt"
	"slices"

	"pawns/ir/core"
	"pawns/passes/compose"
)

// A function that waits for many arguments takes them in stages, and a call that has many
// gives them so. Each stage but the last adds a link to a chain: a closure that holds the
// arguments of that stage, and the link before. With stages of 2:
//
//	f$code0 a self    = closure f$stage1 2 a
//	f$stage1 b c self = closure f$stage3 2 b c self
//	f$stage3 d e self = b, c, link = what self holds; a = what link holds; f a b c d e
//
// Only the first stage is short, so a call that brings all the arguments fits each exactly.

// widestStage is the most arguments that a closure takes at once. The code of the
// appliers grows with its cube.
const widestStage = 8

// firstStage is how many of count arguments go first.
func firstStage(count int) int { return (count-1)%widestStage + 1 }

// chain returns the closure of f that holds args, which fill some stages.
func (c *converter) chain(w compose.Writer, f *core.Func, args []*core.Var) *core.Var {
	count := firstStage(len(args))
	link := c.link(w, holding{f, count}, slices.Clone(args[:count]))
	for stage := range slices.Chunk(args[count:], widestStage) {
		count += widestStage
		link = c.link(w, holding{f, count}, with(stage, link))
	}
	return link
}

func (c *converter) link(w compose.Writer, h holding, held []*core.Var) *core.Var {
	c.addArity(widestStage)
	return w.Let(core.Word(), &core.Closure{Code: c.stage(h), Arity: widestStage, Args: held})
}

// stage returns the code of the chains that hold h.
func (c *converter) stage(h holding) *core.Func {
	if code := c.stages[h]; code != nil {
		return code
	}
	code, args, self := c.newCode(fmt.Sprintf("%s$stage%d", h.f.Name, h.count), widestStage)
	code.Source, code.Pos, c.stages[h] = h.f.Source, h.f.Pos, code
	w := compose.Body(code)
	if next := (holding{h.f, h.count + widestStage}); next.count < len(h.f.Params) {
		w.Return(c.link(w, next, with(args, self)))
	} else {
		w.Return(w.Let(core.Word(), compose.Call(h.f, append(unchain(w, self, h.count), args...))))
	}
	return code
}

// unchain returns the count arguments that a chain holds.
func unchain(w compose.Writer, link *core.Var, count int) []*core.Var {
	if count <= widestStage {
		return captured(w, link, count)
	}
	held := captured(w, link, widestStage+1)
	return append(unchain(w, held[widestStage], count-widestStage), held[:widestStage]...)
}
