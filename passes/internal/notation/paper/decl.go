package paper

import (
	"pawns/ir/source"
	"pawns/ir/surface"
	"pawns/passes/internal/notation/parsing"
)

// declaration adds one declaration to the module, once all of it has parsed.
func (p *parser) declaration() {
	p.checkNames()
	m, start := p.module, p.raw()
	if start.column > 1 && start.kind != malformed {
		panic(p.errorAt(start, "a declaration starts in column 1", ""))
	}
	switch {
	case p.accept("data"):
		d := &surface.DataDecl{Name: p.name(upper), Params: p.typeParams()}
		for more := true; more; more = p.accept("|") {
			d.Constructors = append(d.Constructors, &surface.ConstructorDecl{Name: p.name(upper), Fields: p.typeAtoms()})
		}
		d.Span = p.finish()
		m.Datas = append(m.Datas, d)
	case p.accept("type"):
		m.Aliases = append(m.Aliases, &surface.AliasDecl{Name: p.name(upper), Params: p.typeParams(), Type: p.fullType(), Span: p.finish()})
	case p.accept("du_spec"):
		name := p.name(lower)
		p.expect("=")
		m.Specs = append(m.Specs, &surface.SpecDecl{Name: name, Spec: p.spec(), Span: p.finish()})
	case p.accept("!"):
		name, spec := p.name(lower), p.narrowing()
		if spec != nil && (spec.Kind != surface.ConstructSpec || spec.Name != "Ref") {
			spec = parsing.StateSpec(spec)
		}
		p.expect("::")
		m.States = append(m.States, &surface.StateDecl{Name: name, Spec: spec, Type: p.plainType(), Span: p.finish()})
	case p.accept("renaming"):
		r := &surface.Renaming{Copies: p.renames(false)}
		if p.accept("with") {
			r.With = p.renames(true)
		}
		r.Span = p.finish()
		m.Renamings = append(m.Renamings, r)
	case p.accept("import"):
		m.Imports = append(m.Imports, &surface.Import{Module: p.name(lower), Names: p.importedNames(), Span: p.finish()})
	case p.accept("export"):
		exports := commaList(p, p.export)
		p.finish()
		m.Exports = append(m.Exports, exports...)
	case start.kind != lower:
		panic(p.expected("a declaration"))
	case p.isSignature():
		m.Signatures = append(m.Signatures, p.signature())
	default:
		m.Funcs = append(m.Funcs, p.definition())
	}
}

// finish checks that nothing of the declaration is left, and returns its span.
func (p *parser) finish() surface.Span {
	if t := p.raw(); t.kind != boundary {
		f := p.expected("the end of the declaration")
		if f.Help == "" && t.kind == "else" {
			f.Message, f.Help = "this `else` has no `if`", "an `else` may not stand to the left of its `if`"
		} else if f.Help == "" && t.first && t.kind != malformed && !t.closes() {
			f.Message, f.Help = "this line does not line up with the statements or alternatives above it", ""
		}
		panic(f)
	}
	return p.span(&p.tokens[0])
}

func (p *parser) typeParams() (params []surface.Name) {
	for p.at(lower) {
		params = append(params, p.name(lower))
	}
	p.expect("=")
	return params
}

func (p *parser) renames(operators bool) (renames []surface.Rename) {
	atOperator := func() bool {
		return operators && p.at("(") && level(p.ahead(1).kind) != notOperator && p.ahead(2).kind == ")"
	}
	function := func() surface.Name {
		if !atOperator() {
			return p.name(lower)
		}
		start, op := p.peek(), p.ahead(1)
		p.index += 3
		return surface.Name{Span: p.span(start), Text: op.text}
	}
	for more := true; more; more = p.at(lower) || atOperator() {
		name := function()
		p.expect("=")
		renames = append(renames, surface.Rename{New: name, Old: function()})
		_ = p.accept(";") || p.accept(",")
	}
	return renames
}

func (p *parser) importedNames() []surface.Name {
	if !p.accept("(") {
		return nil
	}
	names := commaList(p, func() surface.Name { return p.export().Name })
	p.expect(")")
	return names
}

func (p *parser) export() *surface.Export {
	if !p.at(upper) {
		return &surface.Export{Name: p.name(lower)}
	}
	e := &surface.Export{Name: p.name(upper), Open: p.accept("(")}
	if e.Open {
		p.expect("..")
		p.expect(")")
	}
	return e
}

func (p *parser) isSignature() bool { return p.tokens[1].kind == "::" || p.tokens[1].kind == ":" }

func (p *parser) signature() *surface.Signature {
	name := p.name(lower)
	if colon := p.take(); colon.kind == ":" {
		f := p.errorAt(colon, "a signature has two colons", "write `"+name.Text+" ::`")
		f.Edits = []source.Edit{{Pos: f.Pos, Length: 1, Text: "::"}}
		panic(f)
	}
	return &surface.Signature{Name: name, Type: p.fullType(), Span: p.finish()}
}

func (p *parser) definition() *surface.Func {
	name := p.name(lower)
	f := &surface.Func{Name: name, Source: name.Text, Params: p.params()}
	p.expect("=")
	switch start := p.peek(); {
	case p.accept("extern"):
		f.Foreign = &surface.Foreign{Pos: p.file.At(start.offset), Extern: true}
	case p.accept("as_C"):
		code := p.expect(quoted)
		f.Foreign = &surface.Foreign{Pos: p.file.At(code.offset + 1), Code: code.text}
	default:
		f.Body = p.block()
	}
	f.Span = p.finish()
	return f
}
