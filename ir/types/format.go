package types

import (
	"slices"
	"strings"
	"unicode"

	"pawns/ir/internal/typetext"
	"pawns/ir/source"
)

// Erased returns t in the paper notation, without its contracts. It is for people: see [Key].
// A missing type, in a faulty program, is "?".
func Erased(t Type) string { return typetext.Text(t, typetext.Alone, erased) }

type shape = typetext.Shape[Type]

func erased(t Type) shape {
	switch t := t.(type) {
	case *Var:
		return shape{Name: t.Name}
	case *Data:
		return shape{Name: t.Decl.Name, Parts: t.Args}
	case *Arrow:
		parts, _ := t.span(func(_, _ *Arrow) bool { return true })
		return shape{Parts: parts}
	}
	return shape{Name: "?"}
}

// span returns the parameters and the result of the arrows, from t on, that are written
// as one function type because each joins the next, and the last of those arrows.
func (t *Arrow) span(joins func(t, next *Arrow) bool) (parts []Type, last *Arrow) {
	for parts = make([]Type, 0, 4); ; {
		parts = append(parts, t.Param)
		next, isArrow := t.Result.(*Arrow)
		if !isArrow || !joins(t, next) {
			return append(parts, t.Result), t
		}
		t = next
	}
}

// Format returns t as a signature in the given notation would write it, with its contracts.
// A data type shows its module only if another in t, or in a type shown beside it, has the same name.
func Format(t Type, n source.Notation, beside ...Type) string {
	return speller{n, append([]Type{t}, beside...)}.typ(t, typetext.Alone)
}

// FormatSpec returns s as it is written after a ^.
func FormatSpec(s *Spec, n source.Notation) string { return speller{notation: n}.spec(s, true) }

// FormatCondition returns c as it is written after pre or post.
func FormatCondition(c Condition, n source.Notation) string {
	return speller{notation: n}.condition(c)
}

// FormatConstructor returns the name of c in the given notation.
func FormatConstructor(c *Constructor, n source.Notation) string {
	return speller{notation: n}.constructor(c)
}

type speller struct {
	notation source.Notation
	shown    []Type // all those in the message
}

func (s speller) classic() bool { return s.notation == source.Classic }

func (s speller) dataType(d *DataType) string {
	var hasNamesake func(Type) bool
	hasNamesake = func(t Type) bool {
		data, ok := t.(*Data)
		return ok && data.Decl != d && source.WithoutModule(data.Decl.Name) == source.WithoutModule(d.Name) || slices.ContainsFunc(t.Parts(), hasNamesake)
	}
	if name := source.WithoutModule(d.Name); name == d.Name || !slices.ContainsFunc(s.shown, hasNamesake) {
		return s.name(name)
	}
	return s.name(d.Name)
}

func (s speller) name(name string) string {
	switch {
	case !s.classic():
		return name
	case name == "()":
		return "void"
	}
	return recase(name, unicode.ToLower)
}

// recase changes the first letter after any module prefix.
func recase(name string, to func(rune) rune) string {
	i := strings.LastIndexByte(name, '.') + 1
	return name[:i] + source.Recase(name[i:], to)
}

func (s speller) constructor(c *Constructor) string {
	if s.classic() && c.Owner == Pair {
		return "t2"
	}
	return s.name(c.SourceName())
}

func parenthesise(text string, needed bool) string {
	if needed {
		return "(" + text + ")"
	}
	return text
}

// applied writes a head with its arguments; nested says that the whole is an argument itself.
func applied[T any](s speller, head string, args []T, write func(T, bool) string, nested bool) string {
	if len(args) == 0 {
		return head
	}
	parts := make([]string, len(args))
	for i, arg := range args {
		parts[i] = write(arg, true)
	}
	if s.classic() {
		return head + "(" + strings.Join(parts, ", ") + ")"
	}
	return parenthesise(head+" "+strings.Join(parts, " "), nested)
}

func (s speller) typ(t Type, place typetext.Place) string { return typetext.Text(t, place, s.shape) }

func (s speller) shape(t Type) shape {
	switch t := t.(type) {
	case *Var:
		if s.classic() {
			return shape{Name: recase(t.Name, unicode.ToUpper)}
		}
		return shape{Name: t.Name}
	case *Data:
		if s.classic() { // Its own parentheses make it as good as a name.
			argument := func(t Type, _ bool) string { return s.typ(t, typetext.Argument) }
			return shape{Name: applied(s, s.dataType(t.Decl), t.Args, argument, false)}
		}
		return shape{Name: s.dataType(t.Decl), Parts: t.Args}
	case *Arrow:
		parts, last := t.span(func(t, next *Arrow) bool { return !t.Completes() || t.Contract == nil && next.Contract == nil })
		return shape{Parts: parts, Clauses: func() string { return s.clauses(last.Contract) }}
	}
	return shape{Name: "_"}
}

func (s speller) clauses(c *Contract) string {
	var text string
	for i, use := range c.States() {
		text += [...]string{" implicit ", ", "}[min(i, 1)] + [...]string{"ro", "rw", "wo"}[use.Access] + " " + use.State.Name
	}
	if c == nil || c.Default {
		return text
	}
	formal := func(f Formal, _ bool) string {
		switch {
		case f.Spec != nil:
			return "!" + f.Name + "^" + s.spec(f.Spec, true)
		case f.Mutable:
			return "!" + f.Name
		}
		return f.Name
	}
	text += " sharing " + applied(s, "f", c.Params, formal, false) + " = " + c.Result.Name
	if len(c.Pre) > 0 {
		text += " pre " + s.condition(c.Pre)
	}
	if c.Inferred {
		return text + " post inferred"
	}
	if len(c.Post) > 0 {
		text += " post " + s.condition(c.Post)
	}
	return text
}

func (s speller) condition(c Condition) string {
	if len(c) == 0 {
		return "nosharing"
	}
	var parts []string
	for _, clause := range c {
		if clause.Left != nil {
			parts = append(parts, s.term(clause.Left, false)+" = "+s.term(clause.Right, false))
			continue
		}
		var choices []string
		for _, alternative := range clause.Alternatives {
			choices = append(choices, s.condition(alternative))
		}
		parts = append(parts, "("+strings.Join(choices, " | ")+")")
	}
	return parenthesise(strings.Join(parts, "; "), s.classic() && len(parts) > 1)
}

func (s speller) term(t *Term, nested bool) string {
	switch t.Kind {
	case NameTerm:
		return t.Name
	case StateTerm:
		return t.State.Name
	case AbstractTerm:
		return "abstract"
	case ConstructTerm:
		return applied(s, s.constructor(t.Con), t.Args, s.term, nested)
	case DerefTerm:
		return "*" + s.term(t.Args[0], true)
	case ClosureTerm:
		return applied(s, "closure", t.Args, s.term, nested)
	}
	return "_"
}

func (s speller) spec(spec *Spec, nested bool) string {
	switch spec.Kind {
	case KeptSpec:
		return "?"
	case ConstructSpec:
		return applied(s, s.constructor(spec.Con), spec.Args, s.spec, nested)
	case AnywhereSpec:
		return parenthesise("..."+s.spec(spec.Args[0], spec.Args[0].Kind != ConstructSpec), nested)
	case EitherSpec:
		return parenthesise(s.spec(spec.Args[0], true)+" / "+s.spec(spec.Args[1], true), nested)
	}
	if spec.Type != nil {
		return "(! :: " + s.typ(spec.Type, typetext.Alone) + ")"
	}
	return "!"
}
