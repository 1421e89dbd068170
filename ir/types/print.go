package types

import "strings"

// Erased returns t in the paper notation, without its contracts. Two types are
// Equal exactly when this text is. A missing type, in a faulty program, is "?".
func Erased(t Type) string {
	if t == nil {
		return "?"
	}
	var b strings.Builder
	writeErased(&b, t, false)
	return b.String()
}

func writeErased(b *strings.Builder, t Type, nested bool) {
	if nested && len(t.Parts()) > 0 {
		b.WriteByte('(')
		defer b.WriteByte(')')
	}
	switch t := t.(type) {
	case *Var:
		b.WriteString(t.Name)
	case *Data:
		b.WriteString(t.Decl.Name)
		for _, arg := range t.Args {
			b.WriteByte(' ')
			writeErased(b, arg, true)
		}
	case *Arrow:
		_, isArrow := t.Param.(*Arrow)
		writeErased(b, t.Param, isArrow)
		b.WriteString(" -> ")
		writeErased(b, t.Result, false)
	}
}
