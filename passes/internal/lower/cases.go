package lower

import (
	"slices"

	"pawns/ir/core"
	"pawns/ir/low"
)

// comparison is a test of two words.
type comparison struct {
	test low.Op
	x, y low.Value
}

// arm is where to go for one number: an Int, a constant, a tag or a cell's first word.
type arm struct {
	number low.Int
	target *low.Block
}

// lowerCase writes the fewest tests that tell the alternatives apart, and then those.
func (l *lowerer) lowerCase(c *core.Case) {
	var starts []*low.Block
	c.Blocks(func(*core.Block) { starts = append(starts, l.f.NewBlock()) })
	var otherwise *low.Block
	if c.Default != nil {
		otherwise = starts[len(c.Alts)]
	}

	var t typeLayout
	var constants, cells []arm
	for i, alt := range c.Alts {
		if alt.Con == nil {
			constants = append(constants, arm{low.Int(alt.Int), starts[i]})
			continue
		}
		t = l.layouts.types[alt.Con.Owner]
		a := arm{low.Int(l.layouts.cons[alt.Con].Number), starts[i]}
		if len(alt.Con.Fields) == 0 {
			constants = append(constants, a)
		} else {
			cells = append(cells, a)
		}
	}

	x := l.value(c.Scrutinee)
	switch {
	case len(cells) == 0: // no address is a small integer
		l.choose(x, constants, otherwise)
	case t.constants == 0:
		l.chooseCell(x, t, cells, otherwise)
	default:
		isConstant, isCell := l.f.NewBlock(), l.f.NewBlock()
		if t.constants == 1 {
			l.branch(low.Equal, x, low.Int(0), isConstant, isCell)
		} else {
			l.branch(low.Below, x, low.Int(t.constants), isConstant, isCell)
		}
		l.block = isConstant
		l.choose(x, constants, unlessCovered(constants, t.constants, otherwise))
		l.block = isCell
		l.chooseCell(x, t, cells, otherwise)
	}

	c.Blocks(func(body *core.Block) {
		l.lowerBlock(starts[0], body)
		starts = starts[1:]
	})
}

// chooseCell goes to the arm for x, which is known to be a tagged address.
func (l *lowerer) chooseCell(x low.Value, t typeLayout, arms []arm, otherwise *low.Block) {
	otherwise = unlessCovered(arms, t.cells, otherwise)
	if t.cells == 1 {
		l.jump(arms[0].target)
		return
	}
	sharesTag := func(a arm) bool { return t.overflows() && a.number >= tagMask }
	tagged := slices.DeleteFunc(slices.Clone(arms), sharesTag)
	numbered := slices.DeleteFunc(arms, func(a arm) bool { return !sharesTag(a) })
	tag := l.let(low.And, x, low.Int(tagMask))
	if len(numbered) == 0 {
		l.choose(tag, tagged, otherwise)
		return
	}
	shared := l.f.NewBlock()
	l.choose(tag, append(tagged, arm{tagMask, shared}), otherwise)
	l.block = shared
	l.choose(l.let(low.Load, x, low.Int(-tagMask)), numbered, otherwise)
}

func unlessCovered(arms []arm, possible int, otherwise *low.Block) *low.Block {
	if len(arms) == possible {
		return nil
	}
	return otherwise
}

// choose goes to the arm whose number is x. If otherwise is nil, there is one.
func (l *lowerer) choose(x low.Value, arms []arm, otherwise *low.Block) {
	if otherwise == nil {
		arms, otherwise = arms[:len(arms)-1], arms[len(arms)-1].target
	}
	made, compared := l.comparisons[x]
	switch {
	case len(arms) == 0:
		l.jump(otherwise)
	case len(arms) == 1 && compared && arms[0].number == 0:
		l.branch(made.test, made.x, made.y, otherwise, arms[0].target)
	case len(arms) == 1 && compared:
		l.branch(made.test, made.x, made.y, arms[0].target, otherwise)
	case len(arms) == 1:
		l.branch(low.Equal, x, arms[0].number, arms[0].target, otherwise)
	default:
		l.exit(low.Switch, x)
		exit := &l.block.Exit
		for _, a := range arms {
			exit.Cases, exit.Targets = append(exit.Cases, a.number), append(exit.Targets, a.target)
		}
		exit.Targets = append(exit.Targets, otherwise)
	}
}
