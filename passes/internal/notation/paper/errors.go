package paper

import (
	"slices"
	"strings"

	"pawns/ir/source"
	"pawns/ir/surface"
	"pawns/passes/internal/notation/parsing"
)

func (p *parser) errorAt(t *token, message, help string) *parsing.Failure {
	return parsing.Syntax(p.file.At(t.offset), message, help)
}

// expected explains why the next token will not do.
func (p *parser) expected(what string) *parsing.Failure {
	t := p.raw()
	switch {
	case t.kind == boundary:
		return p.errorAt(t, "expected "+what+", but the declaration ends here", "")
	case p.at(boundary) && t.kind != malformed:
		f := p.errorAt(&token{offset: p.tokens[p.index-1].end}, "expected "+what+", but the line ends here", "")
		f.Notes = []source.Note{{Pos: p.file.At(t.offset), Text: "this line is not indented enough to continue it"}}
		return f
	}
	if f := p.habit(); f != nil {
		return f
	}
	if t.kind == malformed {
		return p.errorAt(t, t.text, "")
	}
	found := "`" + t.text + "`"
	if t.kind == quoted {
		found = string(quoted)
	}
	return p.errorAt(t, "expected "+what+", found "+found, "")
}

// salvage records what a declaration that does not parse was meant to define, and
// returns the function that it is about, if any.
func (p *parser) salvage() (function string) {
	m, head := p.module, &p.tokens[0]
	switch name := p.nameOf(head); {
	case head.column > 1 && head.kind != lower:
	case head.kind == lower && p.isSignature():
		m.Signatures = append(m.Signatures, &surface.Signature{Span: name.Span, Name: name})
		return name.Text
	case head.kind == lower:
		m.Funcs = append(m.Funcs, &surface.Func{Span: name.Span, Name: name, Source: name.Text})
		return name.Text
	case head.kind == "renaming":
		for i := 1; p.tokens[i].kind != boundary && p.tokens[i].kind != "with"; i++ {
			if p.tokens[i].kind == lower && p.tokens[i-1].kind != "=" {
				m.Broken = append(m.Broken, p.nameOf(&p.tokens[i]))
			}
		}
	case slices.Contains([]kind{"data", "type", "du_spec", "!"}, head.kind):
		m.Broken = append(m.Broken, p.nameOf(&p.tokens[1]))
		for i := 2; head.kind == "data" && i < len(p.tokens); i++ {
			if before := p.tokens[i-1].kind; before == "=" || before == "|" {
				m.Broken = append(m.Broken, p.nameOf(&p.tokens[i]))
			}
		}
	}
	return ""
}

// habit looks for what other languages have and Pawns lacks, at or shortly before
// the token that stopped the parser.
func (p *parser) habit() *parsing.Failure {
	t := p.raw()
	if t.kind == "|" {
		return p.errorAt(t, "Pawns has no guards", "use `if ... then ... else`")
	}
	// Haskell's keywords are ordinary names in a program that parses.
	for i := p.index; i > 0 && p.tokens[i].line >= t.line-1; i-- {
		if word := &p.tokens[i]; word.kind == lower && ForHaskell(word.text) != "" {
			return p.errorAt(word, "Pawns has no `"+word.text+"`", ForHaskell(word.text))
		}
	}
	if text := p.file.Text; text[t.offset] == '.' && t.offset > 0 && isDigit(text[t.offset-1]) && t.kind == malformed {
		return p.errorAt(t, "Pawns has no floating-point numbers", "")
	}
	if p.index > 0 && p.tokens[p.index-1].endsOperand() && !t.first && (t.kind == "\\" || t.kind == "if" || t.kind == "case") {
		return p.errorAt(t, "an argument that starts with `"+t.text+"` needs parentheses", "")
	}
	for i := max(p.index-1, 0); i <= p.index; i++ {
		at := &p.tokens[i]
		if symbol, help := foreignSymbol(p.file.Text[at.offset:]); symbol != "" && at.offset+len(symbol) > t.offset {
			return p.errorAt(at, "Pawns has no `"+symbol+"`", help)
		}
	}
	return p.layoutSlip()
}

func foreignSymbol(text string) (symbol, help string) {
	for _, s := range [...][2]string{
		{"!=", "write `/=`"},
		{"++", "use `append`, or `string_append`"},
		{"%", "use `mod`"},
		{"$", "use parentheses"},
		{"..", "use `range lo hi`"},
		{".", "compose functions with a lambda, and take a value apart with `case`"},
		{"@", "bind the whole value before the `case`"},
		{"=>", "there are no type classes, and an alternative is written `pattern -> e`"},
		{"{", "a block is marked by indentation, and a constructor's fields have no names"},
	} {
		if strings.HasPrefix(text, s[0]) && !strings.HasPrefix(text, "{-") && !strings.HasPrefix(text, "...") {
			return s[0], s[1]
		}
	}
	return "", ""
}

// foreignDeclaration explains a failed declaration that starts like one of Haskell's.
func (p *parser) foreignDeclaration() *parsing.Failure {
	head, help := &p.tokens[0], ""
	switch {
	case head.kind == lower && p.tokens[1].kind == ",":
		return p.errorAt(&p.tokens[1], "a signature is for one name", "")
	case p.tokens[1].kind != upper:
		return nil
	case head.isWord("module"):
		help = "remove this line: a module has the name of its file"
	case head.isWord("newtype"):
		help = "use `data`"
	case head.isWord("class"), head.isWord("instance"):
		help = "there are no type classes: pass the functions as arguments"
	default:
		return nil
	}
	return p.errorAt(head, "Pawns has no `"+head.text+"`", help)
}

// layoutSlip explains a sign that only a statement or alternative of its own can hold.
func (p *parser) layoutSlip() *parsing.Failure {
	t, item := p.raw(), &p.tokens[p.admitted]
	switch {
	case p.admitted == 0 || t.kind != "=" && t.kind != ":=" && t.kind != "->":
		return nil
	case t.kind == "->" && !item.first && p.tokens[p.admitted-1].kind == ";":
		return p.errorAt(item, "`;` never separates alternatives", "start each on its own line, below the first")
	case item.line < t.line && p.tokens[p.lineStart()-1].kind == "=":
		return p.errorAt(t, "the value of a local variable is one expression, not a block", "move these statements above the binding")
	case item.line < t.line:
		return p.errorAt(t, "this line continues the one above it, so it cannot hold `"+t.text+"`", "line it up with the statements or alternatives that it follows")
	}
	return nil
}

// ForHaskell says what to write for a Haskell keyword that Pawns lacks.
// For any other word it returns "".
func ForHaskell(word string) string {
	switch word {
	case "let":
		return "write `x = e` as a statement, and its uses on the lines below"
	case "where":
		return "bind a value before it is used, and define a function at the top level"
	case "do":
		return "remove it: every body is a sequence of statements, and `x = e` binds a result"
	case "deriving":
		return "remove it: Pawns has no type classes"
	}
	return ""
}
