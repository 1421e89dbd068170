// Package surface is the tree that both notations parse to, and that the
// passes up to flatten rewrite in place.
package surface

import (
	"iter"
	"strings"

	"pawns/ir/fault"
	"pawns/ir/source"
	"pawns/ir/types"
)

// Span is where a node stands in the source: from Pos up to the byte offset End.
type Span struct {
	Pos source.Pos
	End int
}

// At returns the span, for the nodes that embed it.
func (s *Span) At() *Span { return s }

// Name is an identifier and where it stands.
type Name struct {
	Span
	Text string
}

// IsOperator reports whether the name is a symbol, as one after `with` in a Renaming may be.
func (n Name) IsOperator() bool { return strings.ContainsAny(n.Text, "+-*/=<>:&|") }

// Program is a root module and all that it imports. resolve-names merges them
// into one module, in which every top-level name is unique.
type Program struct {
	Modules []*Module // each after its imports, so the root is last

	// The typing passes fill these in.
	DataTypes []*types.DataType // those that are not built in
	States    []*types.State
}

// Constructors finds each constructor by its name, be it built in or one of DataTypes.
func (p *Program) Constructors() map[string]*types.Constructor {
	all := map[string]*types.Constructor{}
	for _, d := range append(types.Builtins(), p.DataTypes...) {
		for _, c := range d.Constructors {
			all[c.Name] = c
		}
	}
	return all
}

// Module is the declarations of one file, each kind in source order.
type Module struct {
	Name      string
	File      *source.File
	Imports   []*Import
	Exports   []*Export // none: everything is exported
	Datas     []*DataDecl
	Aliases   []*AliasDecl
	Specs     []*SpecDecl
	States    []*StateDecl
	Renamings []*Renaming
	// Signatures is empty after resolve-names, which moves each to its Func.
	Signatures []*Signature
	Funcs      []*Func
	// Broken is the names that declarations with errors were meant to define.
	// Whatever uses one is dropped without a further message.
	Broken []Name
}

// Decl is a *DataDecl, *AliasDecl, *SpecDecl, *StateDecl, *Signature or *Func.
type Decl interface {
	At() *Span
	// Declares returns the name that the declaration is about.
	Declares() *Name
}

func (d *DataDecl) Declares() *Name  { return &d.Name }
func (d *AliasDecl) Declares() *Name { return &d.Name }
func (d *SpecDecl) Declares() *Name  { return &d.Name }
func (d *StateDecl) Declares() *Name { return &d.Name }
func (d *Signature) Declares() *Name { return &d.Name }
func (d *Func) Declares() *Name      { return &d.Name }

// Decls returns the declarations of the module, kind by kind.
func (m *Module) Decls() []Decl {
	decls := make([]Decl, 0, len(m.Datas)+len(m.Aliases)+len(m.Specs)+len(m.States)+len(m.Signatures)+len(m.Funcs))
	decls = appendDecls(decls, m.Datas)
	decls = appendDecls(decls, m.Aliases)
	decls = appendDecls(decls, m.Specs)
	decls = appendDecls(decls, m.States)
	decls = appendDecls(decls, m.Signatures)
	return appendDecls(decls, m.Funcs)
}

func appendDecls[D Decl](all []Decl, more []D) []Decl {
	for _, d := range more {
		all = append(all, d)
	}
	return all
}

// FunctionOf returns the function that messages about d name, or "" for none.
func FunctionOf(d Decl) string {
	switch d := d.(type) {
	case *Func:
		return d.Source
	case *Signature:
		return d.Name.Text
	}
	return ""
}

// Each ranges over decls, so that a panic in the loop names the function at hand.
func Each[D Decl](decls []D) iter.Seq2[int, D] {
	return fault.Each(decls, func(d D) string { return FunctionOf(d) })
}

// Import is `import m`, or with Names `import m (a, b)`.
type Import struct {
	Span
	Module Name
	Names  []Name
	File   *source.File // set by resolve-imports; nil if the import failed
}

// Export is one item of an export line.
type Export struct {
	Name Name
	Open bool // T(..), or the classic export_imp
}

// DataDecl is `data T a = C1 ... | C2 ...`.
type DataDecl struct {
	Span
	Name         Name
	Params       []Name
	Constructors []*ConstructorDecl
}

// ConstructorDecl is one alternative of a DataDecl.
type ConstructorDecl struct {
	Name   Name
	Fields []TypeExpr
}

// AliasDecl is `type T a = ...`.
type AliasDecl struct {
	Span
	Name   Name
	Params []Name
	Type   TypeExpr
}

// SpecDecl is `du_spec name = ...`.
type SpecDecl struct {
	Span
	Name Name
	Spec *Spec
}

// StateDecl is `!name :: T`, or `!name^spec :: T`.
type StateDecl struct {
	Span
	Name Name
	Spec *Spec
	Type TypeExpr
}

// Renaming is `renaming new = old ... with new = old ...`.
type Renaming struct {
	Span
	Copies, With []Rename
}

// Rename is one `New = Old`.
type Rename struct{ New, Old Name }

// Signature is `name :: T`.
type Signature struct {
	Span
	Name Name
	Type TypeExpr // nil if it had an error
}

// Func is the definition of a function, or with no Params of a constant.
// It has a Body, or is Foreign, or has neither because it had an error.
type Func struct {
	Span
	Name      Name
	Source    string   // the name that messages use; Name.Text may gain a module's prefix
	Signature TypeExpr // nil if the type is to be inferred
	Params    []*Param
	Body      *Block
	Foreign   *Foreign

	Type types.Type // set by typecheck

	// Lifted says that name-lambdas made the function from a lambda. Its first Captured
	// parameters are the variables it closes over, which Type leaves out.
	Lifted   bool
	Captured int
}

// Foreign is the body `as_C "Code"`, or `extern`.
type Foreign struct {
	Pos    source.Pos // of the first character of Code
	Extern bool
	Code   string
}

// Param is `x`, `!x`, `_` or `()`; the last two have those as their name.
type Param struct {
	Name   Name
	Marked bool
	Spec   *Spec
	Type   types.Type // set by typecheck
}
