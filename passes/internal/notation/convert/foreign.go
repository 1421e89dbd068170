package convert

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"pawns/ir/surface"
)

// mentions reports whether the C code of f has a name, other than as a parameter.
func mentions(f *surface.Func, name string) bool {
	isParameter := func(p *surface.Param) bool { return strings.TrimSuffix(p.Name.Text, "'") == name }
	return f.Foreign != nil && hasWord(f.Foreign.Code, name) && !slices.ContainsFunc(f.Params, isParameter)
}

func hasWord(code, word string) bool {
	return regexp.MustCompile(`\b` + regexp.QuoteMeta(word) + `\b`).MatchString(code)
}

// keepParametersForC declares, in an as_C body, the old name of each parameter that is a keyword.
func (c *converter) keepParametersForC(f *surface.Func) {
	for _, p := range f.Params {
		old, code := p.Name.Text, f.Foreign.Code
		if lowerName(old) == old || !hasWord(code, old) && !hasWord(code, "PAWNS_"+old) {
			continue
		}
		body, startsWithBrace := strings.CutPrefix(strings.TrimLeft(code, " \t\n"), "{")
		if !startsWithBrace || lowerName(old) != old+"'" || hasWord(code, "PAWNS_"+old) {
			c.refuse(p.Name.Pos, "C code knows this parameter as `"+old+"`, which "+unspeakable, renameInC)
		} else if !slices.Contains([]string{"case", "if", "else", "extern"}, old) { // Those are C's own words.
			f.Foreign.Code = fmt.Sprintf("{ __typeof__(%[1]s_prime) %[1]s = %[1]s_prime;%s", old, body)
		}
	}
}

// reindented gives back to lines of C the indentation that `\c` has skipped.
func reindented(body *surface.Foreign) string {
	lines := strings.Split(body.Code, "\n")
	written := strings.SplitN(body.Pos.File.Text[body.Pos.Offset:], "\n", len(lines)+1)
	for i := 1; i < min(len(lines), len(written)); i++ {
		if rest := strings.TrimLeft(written[i], " \t"); lines[i] != "" && strings.HasPrefix(rest, lines[i][:1]) && !strings.HasSuffix(lines[i-1], `\`) {
			lines[i] = strings.TrimSuffix(written[i], rest) + lines[i]
		}
	}
	return strings.Join(lines, "\n")
}
