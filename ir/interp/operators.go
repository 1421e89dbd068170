package interp

import (
	"strconv"
	"strings"

	"pawns/ir/core"
	"pawns/ir/source"
	"pawns/ir/types"
)

// operator returns what an operator computes from the slots args. It fails at pos.
func (m *machine) operator(operator core.Operator, args []int, pos source.Pos) computation {
	var operands [3]int
	copy(operands[:], args)
	x, y, z := operands[0], operands[1], operands[2]
	if info, _ := operator.Info(); info.Value != nil {
		return m.onIntegers(info, x, y, pos)
	}
	switch operator {
	case core.SameRef:
		return func(s []Value) Value { return m.truth(s[x].target() == s[y].target()) }

	case core.ArrayNew:
		h := &header{kind: Array, con: types.Array.Constructors[0]}
		return func(s []Value) Value { return m.newArray(h, s[x].n, s[y], pos) }
	case core.ArraySize:
		return func(s []Value) Value { return Value{n: int64(len(s[x].object.cells))} }
	case core.ArrayNthp:
		return func(s []Value) Value { return element(s[x], s[y], pos) }
	case core.ArrayNth:
		return func(s []Value) Value { return *element(s[x], s[y], pos).target() }
	case core.ArraySet:
		return func(s []Value) Value { *element(s[x], s[y], pos).target() = s[z]; return m.unit }

	case core.ShowInt:
		return func(s []Value) Value { return newString(strconv.FormatInt(s[x].n, 10)) }
	case core.StringLength:
		return func(s []Value) Value { return Value{n: int64(len(s[x].text()))} }
	case core.StringAt:
		return func(s []Value) Value { return Value{n: int64(s[x].text()[within(s[y], len(s[x].text()), pos)])} }
	case core.StringEqual:
		return func(s []Value) Value { return m.truth(s[x].text() == s[y].text()) }
	case core.StringAppend:
		return func(s []Value) Value {
			m.reserve(int64(len(s[x].text()) + len(s[y].text())))
			return newString(s[x].text() + s[y].text())
		}

	case core.PutChar:
		return func(s []Value) Value { m.print(string([]byte{byte(s[x].n)})); return m.unit }
	case core.PrintInt:
		return func(s []Value) Value { m.print(strconv.FormatInt(s[x].n, 10) + "\n"); return m.unit }
	case core.PrintString:
		return func(s []Value) Value { m.print(s[x].text()); return m.unit }
	case core.GetChar:
		return func([]Value) Value { return Value{n: int64(m.nextByte())} }
	case core.InputLine:
		return func([]Value) Value { return newString(m.nextLine()) }
	case core.InputWord:
		return func([]Value) Value { return newString(m.nextWord()) }
	case core.ArgumentCount:
		return func([]Value) Value { return Value{n: int64(len(m.Args))} }
	case core.Argument:
		return func(s []Value) Value { return newString(m.Args[within(s[x], len(m.Args), pos)]) }
	case core.ExitProgram:
		return func(s []Value) Value { panic(halt{status: int(s[x].n & 0xff)}) }
	case core.Error:
		return func(s []Value) Value {
			panic(failure(pos, "%s", strings.ReplaceAll(strings.TrimSuffix(s[x].text(), "\n"), "\n", `\n`)))
		}
	}
	panic("cannot interpret the operator " + operator)
}

// onIntegers computes an operator whose value the table gives.
func (m *machine) onIntegers(info core.OperatorInfo, x, y int, pos source.Pos) computation {
	value := info.Value
	switch {
	case info.Divides:
		return func(s []Value) Value { return Value{n: value(s[x].n, divisor(s[y], pos))} }
	case types.Is(info.Result, types.Bool):
		return func(s []Value) Value { return m.truth(value(s[x].n, s[y].n) != 0) }
	}
	return func(s []Value) Value { return Value{n: value(s[x].n, s[y].n)} }
}

func (m *machine) truth(holds bool) Value {
	if holds {
		return m.yes
	}
	return m.no
}

func divisor(v Value, pos source.Pos) int64 {
	if v.n == 0 {
		panic(failure(pos, "division by zero"))
	}
	return v.n
}

func within(index Value, size int, pos source.Pos) int64 {
	if uint64(index.n) >= uint64(size) {
		panic(failure(pos, "index %d is out of bounds for size %d", index.n, size))
	}
	return index.n
}

func element(array, index Value, pos source.Pos) Value {
	return refTo(array.object, within(index, len(array.object.cells), pos))
}

func (m *machine) newArray(h *header, size int64, contents Value, pos source.Pos) Value {
	if size < 0 {
		panic(failure(pos, "array size %d is negative", size))
	}
	m.countHeapCell(pos)
	m.reserve(min(size, m.HeapBytes) * valueBytes)
	o := newObject(h, int(size))
	for i := range o.cells {
		o.cells[i] = contents
	}
	return Value{object: o}
}
