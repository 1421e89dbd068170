package page

import (
	"maps"
	"regexp"
	"slices"
	"strings"

	"pawns/passes"
)

// cut splits a text into functions and runs of declarations. functions has a section,
// with no text yet, for each word by which the text may name one.
func cut(text string, family passes.Family, functions map[string]section) []section {
	head := headPattern(family)
	var parts []section
	start, offset, number := 0, 0, 0
	for line := range strings.Lines(text) {
		number++
		var next section
		begins := number == 1
		if !strings.ContainsAny(line[:1], " \t\r\n") {
			if match := head.FindStringSubmatch(line); match != nil {
				var known bool
				next, known = functions[match[1]]
				begins = begins || known || family != passes.Text || isDeclaration(match[1])
			}
		}
		if begins && (number == 1 || next.Function != parts[len(parts)-1].Function) {
			next.Line, start = number, offset
			parts = append(parts, next)
		}
		offset += len(line)
		parts[len(parts)-1].Text = text[start:offset]
	}
	for i := range parts {
		if family != passes.Text { // Whether a function is the last is no change to it.
			parts[i].Text = strings.TrimRight(parts[i].Text, "\n") + "\n"
		}
	}
	return parts
}

// headPattern matches a line that may start a section, and captures the name of its function.
func headPattern(family passes.Family) *regexp.Regexp {
	switch family {
	case passes.Text:
		return regexp.MustCompile(`^(!|\w[\w']*)`)
	case passes.Low:
		return regexp.MustCompile(`^(?:func "?([^\s"]+))?`)
	case passes.Target:
		return regexp.MustCompile(`^(?:STATIC|static|define|declare|pw_word|int|void)\b(?:.*?\b(pawns_func_\w+)\(.*\{\s*$)?`)
	}
	return regexp.MustCompile(`^"?([^\s"]+)`)
}

func isDeclaration(word string) bool {
	return slices.Contains([]string{"!", "data", "type", "du_spec", "import", "export", "renaming"}, word)
}

func (s section) equals(other section) bool {
	return s.Function == other.Function && s.Home == other.Home && s.Text == other.Text &&
		maps.EqualFunc(s.Variables, other.Variables, slices.Equal)
}
