package classic

import (
	"cmp"
	"strings"
	"unicode"

	"pawns/ir/source"
	"pawns/ir/surface"
	"pawns/passes/internal/notation/parsing"
)

// converter turns the term of one clause into Surface.
type converter struct {
	module        *surface.Module
	inCondition   bool
	anonymousVars int
}

func (c *converter) span(e extent) surface.Span {
	return surface.Span{Pos: c.module.File.At(e.start), End: e.end}
}

func (c *converter) node(t *term) surface.Node { return surface.Node{Span: c.span(t.extent)} }

func (c *converter) errorAt(t *term, message, help string) *parsing.Failure {
	return parsing.Syntax(c.module.File.At(t.head.start), message, help)
}

func (c *converter) expected(what string, t *term, help string) *parsing.Failure {
	found := "`" + t.name + "`"
	switch {
	case t.kind == number, t.kind == quoted:
		found = "a " + string(t.kind)
	case t.kind == "[":
		found = "a list"
	case t.kind == variable && t.name != "_":
		help = "only a type variable starts with a capital letter or `_`"
	case t.is("{}", 1):
		found = "a block"
	case t.isOperator:
		help = cmp.Or(forSymbol(t.name), help)
	case !t.isOperator && len(t.args) > 0:
		found = "`" + t.name + "(...)`"
	}
	return c.errorAt(t, "expected "+what+", found "+found, help)
}

// functor returns the name of an atom or compound, which must be a word.
func (c *converter) functor(t *term, what string) surface.Name {
	if t.kind != atom || !isName(t.name) {
		panic(c.expected(what, t, ""))
	}
	return surface.Name{Span: c.span(t.head), Text: t.name}
}

func (c *converter) name(t *term, what string) surface.Name {
	if len(t.args) > 0 {
		panic(c.expected(what, t, ""))
	}
	return c.functor(t, what)
}

func isName(text string) bool {
	return text != "" && text != "_" && !isDigit(text[0]) && strings.TrimLeftFunc(text, isWordRune) == ""
}

func (c *converter) typeName(t *term) surface.Name {
	name := c.functor(t, "a type")
	if name.Text = source.Recase(name.Text, unicode.ToUpper); t.is("void", 0) {
		name.Text = "()"
	}
	return name
}

func (c *converter) constructorName(t *term) surface.Name {
	c.functor(t, "a constructor")
	name := c.typeName(t)
	if t.is("t2", 2) {
		name.Text = "Pair"
	}
	return name
}

func convertAll[T any](terms []*term, convert func(*term) T) (results []T) {
	for _, t := range terms {
		results = append(results, convert(t))
	}
	return results
}

// declaration adds one declaration to the module, once all of it is converted.
func (c *converter) declaration(t *term) {
	m, span := c.module, c.span(t.wrapped)
	switch {
	case t.is("--->", 2) && t.args[0].is("type", 1):
		d := &surface.DataDecl{Span: span}
		d.Name, d.Params = c.typeHead(t.args[0].args[0])
		d.Constructors = convertAll(t.args[1].chain(";"), c.constructor)
		m.Datas = append(m.Datas, d)
	case t.is("type", 1):
		m.Aliases = append(m.Aliases, c.alias(t))
	case t.is("du_spec", 1):
		m.Specs = append(m.Specs, c.specDecls(t.args[0])...)
	case t.is("renaming", 1):
		m.Renamings = append(m.Renamings, c.renaming(t))
	case t.is("import", 1):
		m.Imports = append(m.Imports, c.importDecl(t))
	case t.is("export_name", 1), t.is("export_imp", 1):
		for _, name := range c.names(t.args[0]) {
			m.Exports = append(m.Exports, &surface.Export{Name: name, Open: t.name == "export_imp"})
		}
	case t.is("::", 2) && t.args[0].is("!", 1):
		name, spec := c.narrowed(t.args[0].args[0])
		m.States = append(m.States, &surface.StateDecl{Span: span, Name: name, Spec: parsing.StateSpec(spec), Type: c.typ(t.args[1])})
	case t.is("::", 2):
		name := c.name(t.args[0], "the name of a function")
		m.Signatures = append(m.Signatures, &surface.Signature{Span: span, Name: name, Type: c.typ(t.args[1])})
	case t.is("=", 2):
		m.Funcs = append(m.Funcs, c.definition(t))
	case t.is(":", 2) && t.args[0].isAtom():
		panic(c.errorAt(t, "a signature has two colons", "write `"+t.args[0].name+" ::`"))
	case t.is(";", 2), t.is("!", 2):
		panic(c.errorAt(t, "`"+t.name+"` stands outside any body", "put braces around the body: `f(x) = { ... }.`"))
	default:
		panic(c.expected("a declaration", t, "a function is defined as `f(x) = { ... }.`, and a type as `type t ---> a ; b.`"))
	}
}

func (c *converter) typeHead(t *term) (name surface.Name, params []surface.Name) {
	return c.typeName(t), convertAll(t.args, func(param *term) surface.Name {
		if param.kind != variable {
			panic(c.expected("a type variable", param, "one starts with a capital letter"))
		}
		return c.typeVariable(param)
	})
}

func (c *converter) constructor(t *term) *surface.ConstructorDecl {
	return &surface.ConstructorDecl{Name: c.constructorName(t), Fields: convertAll(t.args, c.typ)}
}

func (c *converter) alias(t *term) *surface.AliasDecl {
	equation := t.args[0]
	if equation.is("->", 2) && equation.args[0].is("=", 2) { // `=` binds tighter than an arrow.
		first := equation.args[0]
		equation = first.withOperands(first.args[0], equation.withOperands(first.args[1], equation.args[1]))
	}
	head, body := c.sides(equation, "`type t ---> constructors` or `type t = type`")
	d := &surface.AliasDecl{Span: c.span(t.wrapped)}
	d.Name, d.Params = c.typeHead(head)
	d.Type = c.typ(body)
	return d
}

func (c *converter) sides(equation *term, what string) (left, right *term) {
	if !equation.is("=", 2) {
		panic(c.expected(what, equation, ""))
	}
	return equation.args[0], equation.args[1]
}

func (c *converter) specDecls(list *term) []*surface.SpecDecl {
	equations := list.args
	if list.kind != "[" {
		equations = list.chain(",")
	}
	return convertAll(equations, func(t *term) *surface.SpecDecl {
		name, spec := c.sides(t, "`name = spec`")
		return &surface.SpecDecl{Span: c.span(t.extent), Name: c.name(name, "a name"), Spec: c.spec(spec)}
	})
}

func (c *converter) renaming(t *term) *surface.Renaming {
	renames := func(list *term, operators bool) []surface.Rename {
		name := func(t *term) surface.Name {
			if operators && t.isAtom() && isPrimitive(t.name) {
				return surface.Name{Span: c.span(t.extent), Text: t.name}
			}
			return c.name(t, "the name of a function")
		}
		return convertAll(list.chain(","), func(t *term) surface.Rename {
			newName, oldName := c.sides(t, "`new = old`")
			return surface.Rename{New: name(newName), Old: name(oldName)}
		})
	}
	span, body := c.span(t.wrapped), t.args[0]
	if body.is("with", 2) {
		return &surface.Renaming{Span: span, Copies: renames(body.args[0], false), With: renames(body.args[1], true)}
	}
	return &surface.Renaming{Span: span, Copies: renames(body, false)}
}

func (c *converter) importDecl(t *term) *surface.Import {
	d, from := &surface.Import{Span: c.span(t.wrapped)}, t.args[0]
	if from.is("from", 2) {
		d.Names = c.names(from.args[0])
	} else if !from.is("from", 1) {
		panic(c.expected("`from`", from, "write `import from module.` or `import a, b from module.`"))
	}
	module := from.args[len(from.args)-1]
	if !module.isAtom() && module.kind != quoted {
		panic(c.expected("the name of a module", module, "a path goes in quotes, as in `'lib/queue'`"))
	}
	d.Module = surface.Name{Span: c.span(module.extent), Text: module.name}
	return d
}

func (c *converter) names(list *term) []surface.Name {
	return convertAll(list.chain(","), func(t *term) surface.Name { return c.name(t, "a name") })
}

func (c *converter) definition(t *term) *surface.Func {
	head, body := t.args[0], t.args[1]
	name := c.functor(head, "the name of a function")
	f := &surface.Func{Span: c.span(t.wrapped), Name: name, Source: name.Text, Params: convertAll(head.args, c.param)}
	switch {
	case body.is("extern", 0):
		f.Foreign = &surface.Foreign{Pos: c.module.File.At(body.start), Extern: true}
	case body.is("as_C", 1):
		code := body.args[0]
		if code.kind != quoted {
			panic(c.expected("C code in double quotes", code, ""))
		}
		f.Foreign = &surface.Foreign{Pos: c.module.File.At(code.start + 1), Code: code.name}
	default:
		f.Body = c.block(body)
	}
	return f
}

// param converts a parameter of a definition or a sharing clause.
func (c *converter) param(t *term) *surface.Param {
	if t.is("!", 1) {
		name, spec := c.narrowed(t.args[0])
		return &surface.Param{Name: name, Marked: true, Spec: spec}
	}
	if t.kind == number || t.kind == atom && len(t.args) > 0 {
		panic(c.errorAt(t, "a parameter cannot be a pattern", "a function has one equation: name the parameter, and take it apart with `cases`"))
	}
	if t.is("void", 0) {
		return &surface.Param{Name: surface.Name{Span: c.span(t.extent), Text: "()"}}
	}
	return &surface.Param{Name: c.binder(t)}
}

// binder converts a variable that is being bound, or `_`.
func (c *converter) binder(t *term) surface.Name {
	if t.isAnonymous() {
		return surface.Name{Span: c.span(t.extent), Text: "_"}
	}
	return c.name(t, "a variable")
}
