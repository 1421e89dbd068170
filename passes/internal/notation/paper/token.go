package paper

// kind is the text of a keyword or symbol, or else one of the classes below.
type kind string

const (
	lower     kind = "a name"
	upper     kind = "a capitalised name"
	number    kind = "a number"
	quoted    kind = "a string"
	deref     kind = "a dereference" // a * that does not multiply
	malformed kind = "malformed"     // its text says what is wrong
	boundary  kind = "boundary"      // what the parser sees where layout ends a construct
)

type token struct {
	kind        kind
	text        string // of a string, without quotes and escapes
	value       uint64 // of a number
	offset, end int

	line, column int
	first        bool // on its line
	isTypeset    bool // malformed by a character outside ASCII
}

func isKeyword(word string) bool {
	switch word {
	case "data", "type", "case", "of", "if", "then", "else", "renaming", "with",
		"import", "export", "du_spec", "as_C", "extern", "_":
		return true
	}
	return false
}

// isClauseWord reports whether t starts a clause, where it is in a signature.
func (t *token) isClauseWord() bool {
	return t.kind == lower && (t.text == "implicit" || t.text == "sharing" || t.text == "pre" || t.text == "post")
}

func (t *token) isWord(word string) bool { return t.kind == lower && t.text == word }

func (t *token) closes() bool { return t.kind == ")" || t.kind == "]" }

func (t *token) endsOperand() bool {
	return t.closes() || t.kind == lower || t.kind == upper || t.kind == number || t.kind == quoted || t.kind == "_"
}

func (t *token) startsOperand() bool {
	return t.endsOperand() && !t.closes() || t.kind == "(" || t.kind == "[" || t.kind == "!" || t.kind == deref
}

func (t *token) startsDeclaration() bool { return t.first && t.column == 1 && !t.closes() }
