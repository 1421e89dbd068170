package foreign

import (
	"regexp"
	"slices"
	"strings"
	"sync"

	"pawns/ir/core"
)

// This file reads the text of as_C bodies.

var (
	identifiers = pattern(`[A-Za-z_]\w*`)
	directives  = pattern(`(?m)^[ \t]*#(?:\\\n|.)*`)
	// prose is what holds no names: comments, literals and the names of system headers.
	prose = pattern(`(?s)/\*.*?\*/|//[^\n]*|"(\\.|[^"\\\n])*"|'(\\.|[^'\\\n])*'|include\s*<\w[\w/]*\.h>`)
	// unseen brings in names that the text does not show.
	unseen = pattern(`#\s*include\s*[^<\s]|##`)
	// counter declares a variable that holds a number.
	counter = pattern(`\b(?:int|long|unsigned|char|\w+_t)\s+(\w+)\s*[=;,]`)
	// opening is what may stand before the brace of a body.
	opening = pattern(`^(?s:\s|/\*.*?\*/|//[^\n]*\n|#(?:\\\n|[^\n])*\n)*`)
)

func pattern(text string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(text) })
}

// mentions is the names that hand-written C may use.
type mentions struct {
	everything bool
	words      map[string]bool
}

// add notes those in code, but for its locals and counters, unless they are called.
func (m *mentions) add(code string, locals []string) {
	m.everything = m.everything || unseen().MatchString(code)
	code = prose().ReplaceAllString(code, " ")
	for _, match := range counter().FindAllStringSubmatch(code, -1) {
		locals = append(locals, match[1])
	}
	for _, at := range identifiers().FindAllStringIndex(code, -1) {
		word, rest := code[at[0]:at[1]], strings.TrimSpace(code[at[1]:])
		if !slices.Contains(locals, word) || strings.HasPrefix(rest, "(") {
			m.words[word] = true
		}
	}
}

func (m *mentions) has(n *name, kind string) bool {
	return m.everything || m.words[n.plain] || m.words["PAWNS_"+kind+"_"+n.unique]
}

func (m *mentions) hasPrefix(prefixes ...string) bool {
	for word := range m.words {
		if slices.ContainsFunc(prefixes, func(prefix string) bool { return strings.HasPrefix(word, prefix) }) {
			return true
		}
	}
	return m.everything
}

// sharedText returns what other bodies can use of one: its directives, and all
// that follows its first closing brace at the outermost level.
func sharedText(code string) string {
	shared := strings.Join(directives().FindAllString(code, -1), "\n") + "\n"
	code = prose().ReplaceAllString(code, " ")
	depth := 0
	for i, c := range code {
		if c == '{' {
			depth++
		} else if c == '}' {
			if depth--; depth == 0 {
				return shared + directives().ReplaceAllString(code[i+1:], "")
			}
		}
	}
	return shared
}

func parameterNames(f *core.Func) []string {
	names := make([]string, len(f.Params))
	for i, param := range f.Params {
		if param.Name != "" && param.Name != "_" {
			names[i] = identifier(param.Name)
		}
	}
	return names
}

// define puts a heading on a body. Text after the closing brace stays outside the
// function, as do directives before the opening one. With no brace, it gets a pair.
func define(heading, code string) string {
	start := len(opening().FindString(code))
	if strings.HasPrefix(code[start:], "{") {
		return code[:start] + heading + " " + code[start:]
	}
	return code[:start] + heading + " { " + code[start:] + "\n}"
}

// sourceLines returns the line of the Pawns file on which each line of a body
// starts. An escape can add a line to the string, or take one away.
func sourceLines(body *core.Foreign) []int {
	literal := body.Pos.File.Text[body.Pos.Offset:]
	count := strings.Count(body.Code, "\n") + 1
	var lines []int
	for at, fresh := 0, true; at < len(literal) && len(lines) < count; {
		rest := literal[at:]
		switch {
		case strings.HasPrefix(rest, `\c`):
			at = len(literal) - len(strings.TrimLeft(rest[2:], " \t\r\n"))
			continue
		case strings.HasPrefix(rest, "\\\n"):
			at += 2
			continue
		case fresh:
			lines = append(lines, body.Pos.File.At(body.Pos.Offset+at).Line())
		}
		fresh = rest[0] == '\n' || strings.HasPrefix(rest, `\n`)
		if at++; rest[0] == '\\' {
			at++
		}
	}
	return lines
}
