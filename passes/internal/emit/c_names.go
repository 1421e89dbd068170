package emit

import (
	"fmt"
	"math"
	"strings"

	"pawns/ir/low"
)

// cName is the identifier of a symbol. The prefix keeps it from those of C and its library.
func cName(space low.Space, name string) string {
	if space == low.RuntimeSpace {
		return name
	}
	return string(space) + "_" + mangle(name)
}

// mangle spells a name with the characters of C, and no two names alike. Two
// underscores always start an escape, which ends with a byte in hexadecimal.
func mangle(name string) string {
	var b strings.Builder
	for i := range len(name) {
		if c := name[i]; isAlphanumeric(c) || c == '_' && (i+1 == len(name) || isAlphanumeric(name[i+1])) {
			b.WriteByte(c)
		} else {
			fmt.Fprintf(&b, "__%02x", c)
		}
	}
	return b.String()
}

func isAlphanumeric(c byte) bool {
	return 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z' || '0' <= c && c <= '9'
}

// quote returns a string literal. An octal escape, unlike a hexadecimal one, ends
// after three digits, and an escaped question mark cannot be part of a trigraph.
func quote(text string) string {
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

// symbols tells, by the name of each piece of data, whether it is a string.
type symbols map[string]bool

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
	case symbol.Space == low.DataSpace && s[symbol.Name]:
		name += ".bytes"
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
			names[v.ID] = "v_" + mangle(v.Name)
		default:
			names[v.ID] = fmt.Sprint("v", count, "_", mangle(v.Name))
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
