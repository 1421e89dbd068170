package layout

import (
	"fmt"

	"pawns/ir/source"
	"pawns/ir/types"
)

func (l *Layout) Describe(component int, variable string, notation source.Notation) string {
	class := l.Parts[component].Class
	isTop := len(l.Top) > 0 && l.Top[0].To == component
	switch con := class.Field.Con; {
	case class.InClosure() && len(l.Top) > 0 && l.Top[0].Field == Field{}:
		return "what " + variable + " holds"
	case class.InClosure():
		return "what a closure in " + variable + " holds"
	case class.IsOpaque() && isTop:
		return "the inside of " + variable
	case class.IsOpaque():
		return fmt.Sprintf("the values of type `%s` in %s", types.Erased(class.Content), variable)
	case con == nil && l.includesArgument(component):
		return fmt.Sprintf("the cells of type `%s` in %s", types.Format(class.Content, notation), variable)
	case con == nil && isTop:
		return "the cell of " + variable
	case con == nil:
		return "the cell of a ref in " + variable
	case con.Owner == types.List && !types.Is(l.Type, types.List):
		return [...]string{"the elements", "the tails"}[class.Field.Index] + " of a list in " + variable
	case con.Owner == types.List && class.Field.Index == 1:
		return "the tails of " + variable
	case con.Owner == types.List || con.Owner == types.Array:
		return "the elements of " + variable
	default:
		return fmt.Sprintf("argument %d of `%s` in %s", class.Field.Index+1, types.FormatConstructor(con, notation), variable)
	}
}

// includesArgument reports whether a constructor's argument is among the cells of a
// component. A coarse domain folds several of those together, and with the cells of refs.
func (l *Layout) includesArgument(component int) bool {
	for position := Whole; position < len(l.Parts); position++ {
		for _, e := range l.Edges(position) {
			if e.To == component && e.Field != Box {
				return true
			}
		}
	}
	return false
}
