package toolchain

import (
	"regexp"
	"strings"
)

// declarations is what a file of C declares outside its functions.
type declarations struct {
	names    map[string]bool // of functions, variables, typedefs and enumerators
	voidMain bool
}

// declaredIn reads preprocessed C. It needs no table of typedefs: at the top level,
// a name is being declared if a declarator can end after it.
func declaredIn(text string) declarations {
	pattern := regexp.MustCompile(`(?m)^#.*|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|\w+|\S`)
	tokens := []string{"", ""}
	for _, token := range pattern.FindAllString(text, -1) {
		if token[0] != '#' {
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
