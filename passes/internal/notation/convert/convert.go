// Package convert rewrites a classic module in the paper notation:
//
//	size(t) = { cases t of {             size t = case t of
//	    case mt: 0                 =>        Mt -> 0
//	    case node(l, r): ... } }.            Node l r -> ...
//
// It makes the tree the one that the paper parser would, and leaves the layout to package format.
package convert

import (
	"fmt"
	"slices"

	"pawns/ir/source"
	"pawns/ir/surface"
	"pawns/passes/internal/notation/format"
	"pawns/passes/internal/read"
)

// Result is a module in the paper notation.
type Result struct {
	Text    string
	Renamed map[string]string    // the functions whose names that notation cannot spell
	Notes   []source.Note        // what its author should know
	Guesses []*source.Diagnostic // the imports that are missing, without which Text may be wrong
}

type converter struct {
	*read.Glossary
	Result
	module      *surface.Module
	diagnostics *source.Diagnostics
	function    string
	usesApply   bool
}

// applyText defines what the classic notation has built in.
const applyText = "\napply :: (a -> b) -> a -> b\napply f x = f x\n"

// ToPaper converts the root of a program whose imports are resolved, and uses the program up.
// What cannot keep its meaning is a diagnostic. An error is a fault of the formatter.
func ToPaper(p *surface.Program, diagnostics *source.Diagnostics) (Result, error) {
	m := surface.Clone(p.Modules[len(p.Modules)-1])
	c := &converter{Glossary: read.Gloss(p), module: m, diagnostics: diagnostics, Result: Result{Renamed: map[string]string{}}}
	for _, at := range c.Borrowed {
		c.refuse(at, "this name is left for an importer to supply, which only `export_imp` allows",
			"define or import it here, or leave this module as it is: one in the paper notation can import it")
	}
	c.defineFalseStates()
	isIdle := func(d surface.Decl) bool { return slices.Contains(c.Idle, *d.At()) }
	m.Signatures = slices.DeleteFunc(m.Signatures, func(d *surface.Signature) bool { return isIdle(d) })
	m.Datas = slices.DeleteFunc(m.Datas, func(d *surface.DataDecl) bool { return isIdle(d) })
	c.uncoverBuiltins()
	c.imports()
	c.exports()
	c.renamings()
	for _, d := range m.Decls() {
		c.declaration(d)
	}
	if diagnostics.HasErrors() {
		return Result{}, nil
	}
	text, err := format.Classic(m, c.Idle)
	if c.Text = text; c.usesApply {
		c.Text += applyText
	}
	return c.Result, err
}

func (c *converter) refuse(at source.Pos, reason, help string) {
	c.diagnostics.Add(at, source.Syntax, c.function, "cannot convert: "+reason).Help = help
}

func (c *converter) note(at source.Pos, format string, args ...any) {
	c.Notes = append(c.Notes, source.Note{Pos: at, Text: fmt.Sprintf(format, args...)})
}

func (c *converter) declaration(d surface.Decl) {
	c.function = surface.FunctionOf(d)
	name := d.Declares()
	switch d := d.(type) {
	case *surface.DataDecl:
		typeHead(name, d.Params)
		for _, constructor := range d.Constructors {
			constructor.Name.Text = upperName(c.Constructors[constructor.Name.Pos.Offset].Name)
		}
	case *surface.AliasDecl:
		typeHead(name, d.Params)
	case *surface.StateDecl:
		c.define(name, false)
	case *surface.Func:
		c.define(name, d.Foreign != nil && d.Foreign.Extern)
		if d.Source = name.Text; d.Foreign != nil {
			d.Foreign.Code = reindented(d.Foreign)
			c.keepParametersForC(d)
		}
		parameters(d.Params, lowerName)
	default:
		name.Text = lowerName(name.Text)
	}
	v := surface.Visitor{Expr: c.expr, Type: typeExpr, Spec: c.spec, Pattern: c.pattern}
	v.Decl(d)
}

func typeHead(name *surface.Name, params []surface.Name) {
	name.Text = upperName(name.Text)
	for i := range params {
		params[i].Text = typeVariable(params[i].Text)
	}
}

func (c *converter) renamings() {
	for _, r := range c.module.Renamings {
		for i := range r.Copies {
			c.define(&r.Copies[i].New, false)
			r.Copies[i].Old.Text = lowerName(r.Copies[i].Old.Text)
		}
		for i := range r.With {
			for _, name := range []*surface.Name{&r.With[i].New, &r.With[i].Old} {
				if !name.IsOperator() {
					name.Text = lowerName(name.Text)
				}
			}
		}
	}
}

// defineFalseStates keeps, as extern, each bare signature that an implicit clause names.
// The error there is that it is no state variable, not that it is undefined.
func (c *converter) defineFalseStates() {
	named := map[string]bool{}
	v := surface.Visitor{Type: func(t *surface.TypeExpr) {
		if arrow, ok := (*t).(*surface.TypeArrow); ok {
			for _, item := range arrow.Implicit {
				named[item.State.Text] = true
			}
		}
	}}
	m := c.module
	for _, d := range m.Decls() {
		v.Decl(d)
	}
	for _, s := range m.Signatures {
		if i := slices.Index(c.Idle, s.Span); i >= 0 && named[s.Name.Text] {
			end := surface.Span{Pos: m.File.At(s.End), End: s.End}
			c.Idle = slices.Delete(c.Idle, i, i+1)
			m.Funcs = append(m.Funcs, &surface.Func{Span: end, Name: surface.Name{Span: end, Text: s.Name.Text}, Foreign: &surface.Foreign{Pos: end.Pos, Extern: true}})
		}
	}
	slices.SortStableFunc(m.Funcs, func(a, b *surface.Func) int { return a.Pos.Offset - b.Pos.Offset })
}
