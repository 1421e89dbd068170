package classic

import (
	"strings"
	"unicode"

	"pawns/ir/source"
	"pawns/ir/surface"
	"pawns/passes/internal/notation/parsing"
)

const listHelp = "a list is built from `cons(head, tail)` and `nil`"

func (r *reader) expected(what, help string) *parsing.Failure {
	switch t := r.peek(); t.kind {
	case malformed:
		return parsing.Syntax(r.pos(t), t.text, "")
	case endOfFile:
		return parsing.Syntax(r.file.At(r.ahead(-1).end), "expected "+what+", but the file ends here", help)
	case quoted, fullStop:
		return parsing.Syntax(r.pos(t), "expected "+what+", found a "+string(t.kind), help)
	default:
		return parsing.Syntax(r.pos(t), "expected "+what+", found `"+r.file.Text[t.offset:t.end]+"`", help)
	}
}

// expectedTerm explains why the next token cannot start a term.
func (r *reader) expectedTerm() *parsing.Failure {
	if r.index == 0 {
		return r.expected("a declaration", "")
	}
	help := ""
	switch before, t := r.ahead(-1), r.peek(); {
	case before.is(";") && (t.kind == "}" || t.kind == fullStop || t.is("else")):
		return r.straySemicolon()
	case before.is("!") && t.is("="):
		return parsing.Syntax(r.pos(before), "`!=` is not an operator", forSymbol("/="))
	case before.kind == "(" && t.kind == ")":
		help = "write `void` where there is no value"
	case before.kind == "{" && t.kind == "}":
		help = "a block that does nothing is `{void}`"
	}
	return r.expected("a term", help)
}

func (r *reader) straySemicolon() *parsing.Failure {
	f := parsing.Syntax(r.pos(r.ahead(-1)), "nothing follows this `;`", "remove it: `;` stands only between two statements or constructors")
	f.Edits = []source.Edit{{Pos: f.Pos, Length: 1}}
	return f
}

// expectedEnd explains why the next token neither continues a term nor ends it.
func (r *reader) expectedEnd(end string) *parsing.Failure {
	before, t := r.ahead(-1), r.peek()
	onNewLine := strings.Contains(r.file.Text[before.end:t.offset], "\n")
	help := ""
	switch {
	case r.atNextDeclaration():
		return parsing.Syntax(r.file.At(before.end), "expected "+end+" before the next declaration", "")
	case t.kind == "|":
		help = listHelp
	case t.kind == atom && !t.inQuotes && isSymbol(t.text[0]):
		return r.unknownOperator(t)
	case t.is("and"), t.is("or"):
		help = "`" + t.text + "` is a function: write `" + t.text + "(a, b)`"
	case !r.startsTerm(0):
	case onNewLine && len(r.open) > 0 && !r.inArguments:
		return parsing.Syntax(r.file.At(before.end), "expected `;` or "+end+" after this statement", "")
	case before.kind == variable:
		help = "the name of a function, type or constructor starts with a lower-case letter"
	case before.kind == atom && isSymbol(r.file.Text[before.offset]):
		return r.unknownOperator(before)
	case before.kind == atom && !onNewLine:
		help = "arguments go in parentheses, with no space before them: `" + before.text + "(a, b)`"
	}
	return r.expected("an operator or "+end, help)
}

// forSymbol says what to write for symbols that mean nothing in Pawns.
func forSymbol(symbol string) string {
	switch symbol {
	case "=<":
		return "write `<=`"
	case "=:=":
		return "write `==`"
	case "/=", `\=`, `\==`, `=\=`:
		return "write `not(a == b)`"
	case "&&", "&":
		return "write `and(a, b)`"
	case `\+`:
		return "write `not(a)`"
	case "|":
		return "constructors are separated by `;`"
	case "//", "--":
		return "a comment starts with `%`, and integers are divided with `div`"
	case ".":
		return "a full stop needs a space or a new line after it"
	}
	return ""
}

func (r *reader) unknownOperator(t *token) *parsing.Failure {
	help := forSymbol(t.text)
	if help == "" && len(t.text) > 1 {
		help = "symbols that touch are read as one: put a space between two operators"
	}
	return parsing.Syntax(r.pos(t), "`"+t.text+"` is not an operator here", help)
}

// tooLoose explains a prefix operator whose priority is too high for where it stands.
func (r *reader) tooLoose() *parsing.Failure {
	t := r.peek()
	if t.is("case") && r.ahead(-1).is(";") {
		return r.straySemicolon()
	}
	help := "put parentheses around it and its operand"
	if t.is("if") || t.is("cases") {
		help = "put braces around the whole `" + t.text + "`"
	}
	return parsing.Syntax(r.pos(t), "`"+t.text+"` binds too loosely to follow `"+r.ahead(-1).text+"`", help)
}

// clash explains an infix operator that cannot take left as its operand.
func (r *reader) clash(left *term) *parsing.Failure {
	t, help := r.peek(), "add parentheses"
	switch {
	case t.is("=") && left.is("=", 2):
		help = "a body that binds a variable needs braces, and equality is tested with `==`"
	case t.is(":") && left.is(":", 2):
		help = "each alternative starts with `case`"
	case t.is("::"):
		help = "a cast needs parentheses, as in `y = (x :: t)`, and a declaration ends with a full stop"
	}
	return parsing.Syntax(r.pos(t), "`"+t.text+"` cannot follow `"+left.name+"` without brackets", help)
}

func (r *reader) inFirstColumn(t *token) bool {
	return t.offset == 0 || r.file.Text[t.offset-1] == '\n'
}

// atNextDeclaration reports whether the reader has stopped at what is surely
// another declaration, because the end of this one is missing.
func (r *reader) atNextDeclaration() bool {
	t := r.peek()
	return r.index > 0 && t.kind == atom && isWordByte(r.file.Text[t.offset]) && t.infix().priority == 0 && r.inFirstColumn(t) &&
		(len(r.open) == 0 || t.is("type") || r.ahead(1).is("::"))
}

// stopsInsideBrackets reports whether the full stop of a clause came too early.
func stopsInsideBrackets(tokens []token) bool {
	depth := 0
	for i := range tokens {
		depth += depthChange(&tokens[i])
	}
	return depth > 0
}

func depthChange(t *token) int {
	switch t.kind {
	case "(", "[", "{":
		return 1
	case ")", "]", "}":
		return -1
	}
	return 0
}

// salvage records what a clause with an error was meant to define, and returns
// the function that it is about, if any.
func (c *converter) salvage(tokens []token) (function string) {
	m, head := c.module, &tokens[0]
	nameOf := func(t *token) surface.Name { return surface.Name{Span: c.span(extent{t.offset, t.end}), Text: t.text} }
	broken := func(t *token) {
		if t.kind == atom || t.kind == variable {
			capitalised := nameOf(t)
			capitalised.Text = source.Recase(t.text, unicode.ToUpper)
			m.Broken = append(m.Broken, nameOf(t), capitalised)
		}
	}
	switch name := nameOf(head); {
	case len(tokens) < 2:
	case head.is("!"):
		broken(&tokens[1])
	case head.is("type"):
		depth := 0
		for i := range tokens[1:] {
			t := &tokens[i]
			if depth += depthChange(t); i == 0 || depth == 0 && (t.is("--->") || t.is(";") || t.kind == "|" || t.is("=")) {
				broken(&tokens[i+1])
			}
		}
	case head.is("renaming"), head.is("du_spec"):
		for i := 1; i < len(tokens) && !tokens[i].is("with"); i++ {
			if tokens[i].is("=") {
				broken(&tokens[i-1])
			}
		}
	case head.kind != atom || head.infix().priority > 0 && tokens[1].kind != "(" && !tokens[1].is("::"):
	case tokens[1].is("::"), tokens[1].is(":"):
		m.Signatures = append(m.Signatures, &surface.Signature{Span: name.Span, Name: name})
		return name.Text
	case tokens[1].kind == "(", tokens[1].is("="), head.prefix().priority == 0 && tokens[1].kind == atom:
		m.Funcs = append(m.Funcs, &surface.Func{Span: name.Span, Name: name, Source: name.Text})
		return name.Text
	}
	return ""
}
