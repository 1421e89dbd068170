package classic

// operator gives the priority of a term and the highest that each operand may have.
// A higher priority binds more loosely. The zero operator is none.
type operator struct{ priority, left, right int }

const maxPriority = 1200

// Prolog's names for associativity: f is the operator, x an operand of lower
// priority, and y one whose priority may be the same.
func xfx(priority int) operator { return operator{priority, priority - 1, priority - 1} }
func xfy(priority int) operator { return operator{priority, priority - 1, priority} }
func yfx(priority int) operator { return operator{priority, priority, priority - 1} }
func fx(priority int) operator  { return operator{priority: priority, right: priority - 1} }
func fy(priority int) operator  { return operator{priority: priority, right: priority} }

// infix and prefix are the table of SWI-Prolog 9 as the original compiler changes it.
func (t *token) infix() operator {
	if t.inQuotes || t.kind != atom && t.kind != "," && t.kind != "|" {
		return operator{}
	}
	switch t.text {
	case ":-", "-->", "=>":
		return xfx(1200)
	case "case":
		return xfy(1190)
	case "--->":
		return xfx(1180)
	case "::", ":":
		return xfx(1150)
	case "from":
		return xfx(1110)
	case "|":
		return xfy(1105)
	case "with":
		return xfx(1100)
	case "->", "*->":
		return xfy(1050)
	case "sharing":
		return xfx(1045)
	case "pre":
		return xfx(1040)
	case "implicit":
		return xfx(1030)
	case "post":
		return xfx(1020)
	case ";":
		return xfy(1010)
	case ",":
		return xfy(1000)
	case "else":
		return xfy(996)
	case "then":
		return xfx(992)
	case "of":
		return xfx(900)
	case "!":
		return yfx(750)
	case "=", ":=":
		return xfx(705)
	case "==", "<", "<=", ">", ">=", "=<", `\=`, `\==`, "=..", "=:=", `=\=`, "=@=", `\=@=`,
		"@<", "@=<", "@>", "@>=", ">:<", ":<", "as", "is":
		return xfx(700)
	case "+", "-", `/\`, `\/`:
		return yfx(500)
	case "*", "/", "//", "<<", ">>", "div", "mod", "rdiv", "rem", "xor":
		return yfx(400)
	case "**":
		return xfx(200)
	case "^":
		return xfy(4)
	}
	return operator{}
}

func (t *token) prefix() operator {
	if t.inQuotes || t.kind != atom {
		return operator{}
	}
	switch t.text {
	case ":-", "?-":
		return fx(1200)
	case "case":
		return fx(1195)
	case "import", "export_name", "export_imp":
		return fx(1190)
	case "type", "du_spec", "renaming", "discontiguous", "dynamic", "initialization", "meta_predicate",
		"module_transparent", "multifile", "public", "table", "thread_initialization", "thread_local", "volatile":
		return fx(1150)
	case "from":
		return fx(1110)
	case "if":
		return fx(994)
	case "ro", "rw", "wo":
		return fx(950)
	case `\+`:
		return fy(900)
	case "cases":
		return fx(800)
	case "as_C":
		return fx(600)
	case "+", "-", `\`:
		return fy(200)
	case "*", "**", "***":
		return fy(10)
	case "!":
		return fx(7)
	case "...":
		return fx(2)
	case "$":
		return fx(1)
	}
	return operator{}
}
