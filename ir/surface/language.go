package surface

import (
	"fmt"
	"reflect"
	"slices"

	"pawns/ir/fault"
)

// Form names a kind of node: an expression by its Go type, or one of the
// declarations and specs that a pass removes.
type Form string

// The forms that are not expressions.
const (
	ImportForm    Form = "Import"
	RenamingForm  Form = "Renaming"
	SignatureForm Form = "Signature"
	AliasForm     Form = "AliasDecl"
	SpecDeclForm  Form = "SpecDecl"
	NamedSpecForm Form = "NamedSpec"
	// AndOrForm is a Binary whose operator is && or ||.
	AndOrForm Form = "AndOr"
)

// FormOf returns the form of the expressions of type T.
func FormOf[T Expr]() Form { return Form(reflect.TypeFor[T]().Elem().Name()) }

// Language is the forms of its Parent, if it has one, with some added and removed.
type Language struct {
	Name           string
	Parent         *Language
	Added, Removed []Form
}

// Parsed returns the language that the parsers produce.
func Parsed() *Language {
	return &Language{Name: "Parsed", Added: []Form{
		ImportForm, RenamingForm, SignatureForm, AliasForm, SpecDeclForm, NamedSpecForm, AndOrForm,
		FormOf[*Ident](), FormOf[*Marked](), FormOf[*Marking](), FormOf[*Binary](), FormOf[*Negate](),
		FormOf[*Operator](), FormOf[*List](), FormOf[*Tuple](), FormOf[*If](), FormOf[*Con](),
		FormOf[*Int](), FormOf[*String](), FormOf[*Apply](), FormOf[*Deref](), FormOf[*Lambda](),
		FormOf[*Ascribe](), FormOf[*Case](), FormOf[*Bind](), FormOf[*Assign](), FormOf[*Block](),
		FormOf[*Abstract](), FormOf[*Hole](), FormOf[*Closure](),
	}}
}

// Has reports whether programs of the language may contain the form.
func (l *Language) Has(f Form) bool {
	return l != nil && !slices.Contains(l.Removed, f) && (slices.Contains(l.Added, f) || l.Parent.Has(f))
}

// Verify checks that p has only the forms of the language, that every node has
// a position, and that none has two parents.
func (l *Language) Verify(p *Program) error {
	c := verifier{language: l, allowed: map[Form]bool{}, seen: map[*Span]bool{}}
	v := Visitor{
		Expr:    func(e *Expr) { c.node((*e).At()); c.form(formOf(*e), (*e).At()) },
		Type:    func(t *TypeExpr) { c.node((*t).At()) },
		Pattern: func(p *Pattern) { c.node(p.At()) },
		Spec: func(s *Spec) {
			c.node(s.At())
			if s.Kind == NamedSpec {
				c.form(NamedSpecForm, s.At())
			}
		},
	}
	for _, m := range p.Modules {
		verifyDecls(&c, ImportForm, m.Imports)
		verifyDecls(&c, RenamingForm, m.Renamings)
		verifyDecls(&c, SignatureForm, m.Signatures)
		verifyDecls(&c, AliasForm, m.Aliases)
		verifyDecls(&c, SpecDeclForm, m.Specs)
		for _, d := range Each(m.Decls()) {
			earlier := c.fault
			if v.Decl(d); c.fault != earlier && FunctionOf(d) != "" {
				return &fault.Error{Function: FunctionOf(d), Err: c.fault}
			}
		}
	}
	return c.fault
}

func formOf(e Expr) Form {
	if b, ok := e.(*Binary); ok && (b.Op == "&&" || b.Op == "||") {
		return AndOrForm
	}
	return Form(reflect.TypeOf(e).Elem().Name())
}

type verifier struct {
	language *Language
	allowed  map[Form]bool
	seen     map[*Span]bool // a node's span is part of it, and so identifies it
	fault    error          // the first
}

func (c *verifier) fail(at *Span, problem string) {
	if c.fault == nil {
		c.fault = fmt.Errorf("%s: not in language %s: %s", at.Pos, c.language.Name, problem)
	}
}

func (c *verifier) form(f Form, at *Span) {
	if !c.allowed[f] && !c.language.Has(f) {
		c.fail(at, "the form "+string(f))
	}
	c.allowed[f] = true
}

func (c *verifier) node(at *Span) {
	if c.seen[at] {
		c.fail(at, "a node with two parents")
	}
	if !at.Pos.IsValid() {
		c.fail(at, "a node with no position")
	}
	c.seen[at] = true
}

func verifyDecls[D interface{ At() *Span }](c *verifier, f Form, decls []D) {
	if len(decls) > 0 {
		c.form(f, decls[0].At())
	}
}
