package convert

// A name that the paper notation cannot spell gains a prime. No classic name has one, so it is new.

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"pawns/ir/surface"
	"pawns/passes/internal/paper"
)

func lowerName(name string) string { return respelt(name, paper.IsVariable, "_") }
func upperName(name string) string { return respelt(name, paper.IsConstructor, "U") }

func respelt(name string, isValid func(string) bool, initial string) string {
	if name == "_" || name == "()" || isValid(name) {
		return name
	}
	var ascii strings.Builder
	for _, r := range name {
		if r > unicode.MaxASCII {
			fmt.Fprintf(&ascii, "u%04x", r)
		} else {
			ascii.WriteRune(r)
		}
	}
	if name = ascii.String() + "'"; !isValid(name) {
		return initial + name
	}
	return name
}

// inSignature respells the words that start a clause.
func inSignature(name string) string {
	if slices.Contains([]string{"implicit", "sharing", "pre", "post", "deriving"}, name) {
		return name + "'"
	}
	return name
}

func typeVariable(name string) string { return inSignature(lowerName(name)) }

func parameters(params []*surface.Param, respell func(string) string) {
	for _, p := range params {
		p.Name.Text = respell(p.Name.Text)
	}
}

// define respells the name of a function or state variable, unless C knows it by that name.
func (c *converter) define(name *surface.Name, isExtern bool) {
	old := name.Text
	if name.Text = lowerName(old); name.Text == old {
		return
	}
	c.Renamed[old] = name.Text
	if isExtern || slices.ContainsFunc(c.module.Funcs, func(f *surface.Func) bool { return mentions(f, old) }) {
		c.refuse(name.Pos, "C code knows this as `"+old+"`, which is no name in the paper notation", "rename it here and in the C code first")
	}
	c.note(name.Pos, "`%s` is no name in the paper notation, and becomes `%s`; other files that use it must follow", old, name.Text)
}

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
			c.refuse(p.Name.Pos, "C code knows this parameter as `"+old+"`, which is no name in the paper notation", "rename it here and in the C code first")
		} else if !slices.Contains([]string{"case", "if", "else", "extern"}, old) { // Those are C's own words.
			f.Foreign.Code = fmt.Sprintf("{ __typeof__(%[1]s_prime) %[1]s = %[1]s_prime;%s", old, body)
		}
	}
}
