package emit

import (
	"fmt"
	"strings"

	"pawns/ir/low"
)

func (c *body) instr(instr *low.Instr) {
	c.pos = instr.Pos
	args := instr.Args
	var text string
	switch instr.Op {
	case low.Load:
		text = c.memory("WORD", args)
	case low.LoadByte:
		text = c.memory("BYTE", args)
	case low.Store, low.Fill:
		text = c.memory("WORD", args) + " = " + c.value(args[2])
	case low.StoreByte:
		text = c.memory("BYTE", args) + " = " + c.value(args[2])
	case low.Keep:
		text = "KEEP(" + c.word(args[0]) + ")"
	case low.Prefetch:
		text = "__builtin_prefetch((void *)" + c.word(args[0]) + ")"
	case low.Hide:
		text = "pw_hide(" + c.value(args[0]) + ")"
	case low.Stack:
		text = "(pw_word)" + c.stackCell(instr)
	case low.Grow:
		text = "pw_root_top += " + c.value(args[0])
	case low.Hold:
		text = "pw_root_top[-" + c.value(args[0]) + "] = " + c.value(args[1])
	case low.RootCell:
		text = "(pw_word)(pw_root_top - " + c.value(args[0]) + ")"
	case low.Call:
		text = c.call(args)
		if code, ok := args[0].(low.Symbol); ok && code.Space == low.RuntimeSpace && instr.Dest != nil {
			text = "(pw_word)" + text
		}
	default:
		text = c.binary(instr.Op, args[0], args[1])
	}
	if instr.Dest != nil {
		text = c.declaration(instr.Dest) + " = " + text
	}
	c.say("%s;", text)
}

// stackCell names the array whose address instr gives.
func (c *body) stackCell(instr *low.Instr) string { return "cell_" + c.value(instr.Dest) }

func (c *body) declaration(v *low.Var) string {
	if !c.read[v] {
		return "UNUSED pw_word " + c.value(v)
	}
	return "pw_word " + c.value(v)
}

func (c *body) memory(unit string, args []low.Value) string {
	return fmt.Sprintf("%s(%s, %d)", unit, strings.TrimPrefix(c.value(args[0]), "(pw_word)"), args[1])
}

func (c *body) call(args []low.Value) string {
	var values []string
	for _, arg := range args[1:] {
		values = append(values, c.value(arg))
	}
	code := fmt.Sprintf("((pw_word (*)(%s))%s)", words(len(values)), c.word(args[0]))
	if symbol, ok := args[0].(low.Symbol); ok {
		code = cName(symbol.Space, symbol.Name)
		// The position of a failure is the runtime's only parameter that is not a word.
		if strings.HasPrefix(code, "pw_fail_") {
			values[0] = "(const char *)" + strings.TrimPrefix(values[0], "(pw_word)")
		}
	}
	return code + "(" + strings.Join(values, ", ") + ")"
}

func (c *body) binary(op low.Op, x, y low.Value) string {
	operator, signed := cOperator(op)
	if signed {
		right := c.signed(y)
		if _, ok := y.(low.Int); ok {
			right = c.value(y)
		}
		return c.signed(x) + " " + operator + " " + right
	}
	right := c.value(y)
	if n, ok := y.(low.Int); ok && n < 0 {
		right = c.word(y)
	}
	return c.word(x) + " " + operator + " " + right
}

// cOperator returns the operator for op, and whether it must see the signs of its operands.
func cOperator(op low.Op) (operator string, signed bool) {
	if operator, ok := map[low.Op]string{
		low.Divide: "/", low.Remainder: "%", low.ShiftRight: ">>",
		low.Less: "<", low.LessEqual: "<=", low.Greater: ">", low.GreaterEqual: ">=",
	}[op]; ok {
		return operator, true
	}
	return map[low.Op]string{
		low.Add: "+", low.Subtract: "-", low.Multiply: "*", low.ShiftLeft: "<<",
		low.And: "&", low.Or: "|", low.Xor: "^",
		low.Equal: "==", low.NotEqual: "!=", low.Below: "<", low.NotBelow: ">=",
	}[op], false
}

// value spells an operand for a place that converts it to a word.
func (c *body) value(value low.Value) string {
	if v, ok := value.(*low.Var); ok {
		return c.names[v.ID]
	}
	return c.symbols.constant(value)
}

// word and signed spell an operand with the type that they name.
func (c *body) word(value low.Value) string {
	if _, ok := value.(low.Int); ok {
		return "(pw_word)" + c.value(value)
	}
	return c.value(value)
}

func (c *body) signed(value low.Value) string { return "(pw_int)" + c.value(value) }
