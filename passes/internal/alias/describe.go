package alias

import (
	"fmt"

	"pawns/ir/source"
	"pawns/ir/types"
)

// Describe says in words which cells a part is, given the words for its variable.
func (p Part) Describe(variable string, notation source.Notation) string {
	class := p.layout.components[p.component].class
	isTop := len(p.layout.top) > 0 && p.layout.top[0].to == p.component
	switch con := class.field.con; {
	case class.inClosure() && len(p.layout.top) > 0 && p.layout.top[0].field == field{}:
		return "what " + variable + " holds"
	case class.inClosure():
		return "what a closure in " + variable + " holds"
	case class.isOpaque() && isTop:
		return "the inside of " + variable
	case class.isOpaque():
		return fmt.Sprintf("the values of type `%s` in %s", class.key, variable)
	case con == nil && p.includesArgument():
		return fmt.Sprintf("the cells of type `%s` in %s", types.Format(class.content, notation), variable)
	case con == nil && isTop:
		return "the cell of " + variable
	case con == nil:
		return "the cell of a ref in " + variable
	case con.Owner == types.List && !types.Is(p.Var.Type, types.List):
		return [...]string{"the elements", "the tails"}[class.field.index] + " of a list in " + variable
	case con.Owner == types.List && class.field.index == 1:
		return "the tails of " + variable
	case con.Owner == types.List || con.Owner == types.Array:
		return "the elements of " + variable
	default:
		return fmt.Sprintf("argument %d of `%s` in %s", class.field.index+1, types.FormatConstructor(con, notation), variable)
	}
}

// includesArgument reports whether a constructor's argument is among the cells of a
// part. A coarse domain folds several of those together, and with the cells of refs.
func (p Part) includesArgument() bool {
	for position := whole; position < len(p.layout.components); position++ {
		for _, e := range p.layout.edges(position) {
			if e.to == p.component && e.field != box {
				return true
			}
		}
	}
	return false
}

// HoldsFunction reports whether the cells of a part hold function values.
func (p Part) HoldsFunction() bool {
	content := p.layout.components[p.component].class.content
	if content == nil {
		return false
	}
	_, hasArrow := layoutKey(content)
	return hasArrow
}
