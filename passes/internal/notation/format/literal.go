package format

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"pawns/ir/surface"
)

// integer spells a number as it is written, or as near to that as the paper notation allows.
func (t *text) integer(at *surface.Span, value int64) string {
	written, sign := t.word(t.tokenFrom(at.End)-1), ""
	if value < 0 {
		sign = "-"
	}
	isHex := strings.HasPrefix(written, "0x") && !strings.Contains(written, "_")
	switch {
	case !t.isClassic() || isHex:
		return sign + written
	case strings.HasPrefix(written, "0'") && value >= 0 && value < utf8.RuneSelf:
		return "'" + escaped(string(rune(value)), '\'', false) + "'"
	}
	return strconv.FormatInt(value, 10)
}

// quoted spells the string that starts at an offset. C code keeps its lines.
func (t *text) quoted(offset int, value string, isCode bool) string {
	if !t.isClassic() {
		return t.word(t.tokenFrom(offset))
	}
	return `"` + escaped(value, '"', isCode) + `"`
}

func escaped(value string, quote rune, isCode bool) string {
	const controls, letters = "\a\b\f\n\r\t\v", "abfnrtv"
	var b strings.Builder
	for len(value) > 0 {
		r, size := utf8.DecodeRuneInString(value)
		switch control := strings.IndexRune(controls, r); {
		case r == quote || r == '\\':
			b.WriteString(`\` + string(r))
		case isCode && (r == '\n' || r == '\t'), unicode.IsGraphic(r) && r != utf8.RuneError:
			b.WriteRune(r)
		case control >= 0:
			b.WriteString(`\` + letters[control:control+1])
		default:
			for _, octet := range []byte(value[:size]) {
				fmt.Fprintf(&b, `\%03o`, octet)
			}
		}
		value = value[size:]
	}
	return b.String()
}
