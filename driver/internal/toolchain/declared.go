package toolchain

import (
	"regexp"
	"strings"

	"pawns/ir/low"
)

// declarations is what a file of C declares outside its functions.
type declarations struct {
	names    map[string]bool // of functions, variables, typedefs and enumerators
	voidMain bool
}

// Hidden returns those plain names of the header that some C declares for itself.
func Hidden(side *low.Side, code string) []string { return declaredIn(code).among(side) }

func (d declarations) among(side *low.Side) (names []string) {
	for _, offered := range regexp.MustCompile(`defined PAWNS_HIDE_(\w+)`).FindAllStringSubmatch(side.Unit, -1) {
		if d.names[offered[1]] {
			names = append(names, offered[1])
		}
	}
	return names
}

// declaredIn reads C, and skips its directives. It needs no table of typedefs:
// at the top level, a name is being declared if a declarator can end after it.
func declaredIn(text string) declarations {
	pattern := regexp.MustCompile(`(?m)^[ \t]*#(?:\\\n|.)*|//.*|/\*(?s:.*?)\*/|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|\w+|\S`)
	tokens := []string{"", ""}
	for _, token := range pattern.FindAllString(text, -1) {
		if token = strings.TrimSpace(token); token[0] != '#' && (token[0] != '/' || token == "/") {
			tokens = append(tokens, token)
		}
	}
	tokens = append(tokens, "", "")
	found := declarations{names: map[string]bool{}}
	depth, enumDepth, initialiser := 0, -1, false
	for i := 2; i < len(tokens)-2; i++ {
		before, token, after := tokens[i-1], tokens[i], tokens[i+1]
		switch token {
		case "(", "[", "{":
			if depth++; token == "{" && depth == 1 && (before == "enum" || tokens[i-2] == "enum") {
				enumDepth = depth
			}
		case ")", "]", "}":
			if depth--; depth < enumDepth {
				enumDepth = -1
			}
		case "=", ",", ";":
			if depth == 0 {
				initialiser = token == "="
			}
		default:
			isTag := before == "struct" || before == "union" || before == "enum"
			ends := len(after) == 1 && strings.Contains(";,=[", after) || strings.HasPrefix(after, "__") || after == "(" && tokens[i+2] != "*"
			bracketed := after == ")" && (tokens[i+2] == "(" || tokens[i+2] == "[") // (*name)(...)
			if depth == enumDepth && (before == "{" || before == ",") || !initialiser && !isTag && (depth == 0 && ends || depth == 1 && bracketed) {
				found.names[token] = true
				found.voidMain = found.voidMain || token == "main" && before == "void"
			}
		}
	}
	return found
}
