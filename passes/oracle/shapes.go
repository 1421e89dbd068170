package oracle

import (
	"pawns/ir/core"
	"pawns/ir/interp"
	"pawns/ir/source"
	"pawns/ir/types"
	"pawns/passes/sharing"
)

// checkShapes checks the outermost form of variables that have just been bound.
// What lies deeper is checked when it is read, or when a snapshot follows its cells.
func (o *Oracle) checkShapes(c *call, frame interp.Frame, pos source.Pos, vars ...*core.Var) error {
	for _, v := range vars {
		switch value := frame.Value(v); {
		case value.Kind() == interp.Unset:
			o.fault(WrongShape, c, pos, "%s was read from a state variable that is not initialised", sharing.Place{Var: v})
		case !fits(value, v.Type):
			o.fault(WrongShape, c, pos, "%s is not of its type, `"+types.Erased(v.Type)+"`", sharing.Place{Var: v})
		default:
			continue
		}
		return ErrUnsafe
	}
	return nil
}

func fits(value interp.Value, t types.Type) bool {
	switch t := t.(type) {
	case *types.Arrow:
		return value.Kind() == interp.Function
	case *types.Data:
		switch t.Decl {
		case types.Int, types.World:
			return value.Kind() == interp.Int
		case types.String:
			return value.Kind() == interp.String
		}
		con := value.Constructor()
		return con != nil && con.Owner == t.Decl
	}
	return true
}
