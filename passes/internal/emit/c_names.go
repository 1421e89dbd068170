package emit

import (
	"fmt"
	"math"

	"pawns/ir/low"
)

// cName is the identifier of a symbol. The prefix keeps it from those of C and its library.
func cName(space low.Space, name string) string {
	if space == low.RuntimeSpace {
		return name
	}
	return low.Symbol{Space: space, Name: name}.LinkName()
}

// Quote returns a C string literal. An octal escape, unlike a hexadecimal one, ends
// after three digits, and an escaped question mark cannot be part of a trigraph.
func Quote(text string) string {
	b := []byte{'"'}
	for _, c := range []byte(text) {
		switch {
		case c == '"' || c == '\\' || c == '?':
			b = append(b, '\\', c)
		case c == '\n':
			b = append(b, `\n`...)
		case c < ' ' || c > '~':
			b = fmt.Appendf(b, `\%03o`, c)
		default:
			b = append(b, c)
		}
	}
	return string(append(b, '"'))
}

// symbols has each piece of data by its name.
type symbols map[string]*low.Data

// constant spells an Int or a Symbol.
func (s symbols) constant(value low.Value) string {
	if n, ok := value.(low.Int); ok {
		if n == math.MinInt64 {
			return "INT64_MIN"
		}
		return fmt.Sprint(n)
	}
	symbol := value.(low.Symbol)
	name := cName(symbol.Space, symbol.Name)
	switch {
	case symbol.Space == low.RootSpace:
		name = "&" + name
	case symbol.Space == low.DataSpace && len(s[symbol.Name].Words) == 0:
		name += ".bytes"
	case symbol.Space == low.DataSpace && s[symbol.Name].Tag != 0:
		return fmt.Sprintf("((pw_word)%s + %d)", name, s[symbol.Name].Tag)
	}
	return "(pw_word)" + name
}

// localNames names the variables of f, by ID: v_x, then v2_x for another x, and t7
// for a temporary.
func localNames(f *low.Func) []string {
	names, taken := make([]string, f.VarCount()), map[string]int{}
	name := func(v *low.Var) {
		taken[v.Name]++
		switch count := taken[v.Name]; {
		case v.Name == "":
			names[v.ID] = fmt.Sprint("t", count)
		case count == 1:
			names[v.ID] = "v_" + low.Mangle(v.Name)
		default:
			names[v.ID] = fmt.Sprint("v", count, "_", low.Mangle(v.Name))
		}
	}
	for _, b := range f.Blocks {
		for _, param := range b.Params {
			name(param)
		}
		for _, instr := range b.Instrs {
			if instr.Dest != nil {
				name(instr.Dest)
			}
		}
	}
	return names
}
