// Package written finds statements as the user wrote them, so that a diagnostic
// about Core can point at an argument and say exactly where a mark goes.
//
// The passes rewrite their tree in place, so it parses a file again, and only
// when a diagnostic asks about it.
package written

import (
	"pawns/ir/core"
	"pawns/ir/source"
	"pawns/ir/surface"
	"pawns/passes/internal/classic"
	"pawns/passes/internal/paper"
)

// Index holds the statements of the files asked about. The zero Index is ready.
type Index struct {
	files map[*source.File]map[surface.Span]*Statement
}

// Statement is a statement as parsed. A nil Statement has no calls and offers no edits.
type Statement struct {
	expr surface.Expr
	body *surface.Block // of its function
}

// Statement returns the statement that n was made from, or nil.
func (x *Index) Statement(n core.Node) *Statement {
	origin := n.At().Statement
	if origin == nil || !origin.Pos.IsValid() {
		return nil
	}
	file := origin.Pos.File
	if x.files[file] == nil {
		if x.files == nil {
			x.files = map[*source.File]map[surface.Span]*Statement{}
		}
		x.files[file] = statements(file)
	}
	return x.files[file][surface.Span{Pos: origin.Pos, End: origin.End}]
}

func statements(file *source.File) map[surface.Span]*Statement {
	parse := paper.Parse
	if file.Notation == source.Classic {
		parse = classic.Parse
	}
	all := map[surface.Span]*Statement{}
	for _, f := range parse(file.Name, file, &source.Diagnostics{}).Funcs {
		if f.Body == nil {
			continue
		}
		surface.Walk(f.Body, func(e surface.Expr) bool {
			if block, ok := e.(*surface.Block); ok {
				for _, stmt := range block.Stmts {
					all[*stmt.At()] = &Statement{stmt, f.Body}
				}
			}
			return true
		})
	}
	return all
}

// walk visits the statement, but not the blocks nested in it.
func (s *Statement) walk(visit func(surface.Expr)) {
	if s == nil {
		return
	}
	surface.Walk(s.expr, func(e surface.Expr) bool {
		_, nested := e.(*surface.Block)
		if !nested {
			visit(e)
		}
		return !nested
	})
}

// call returns the application that starts at pos, or nil.
func (s *Statement) call(pos source.Pos) (found *surface.Apply) {
	s.walk(func(e surface.Expr) {
		if call, ok := e.(*surface.Apply); ok && call.Pos == pos && found == nil {
			found = call
		}
	})
	return found
}

// operands returns what the call or assignment that starts at pos may write through.
func (s *Statement) operands(pos source.Pos) (operands []surface.Expr) {
	s.walk(func(e surface.Expr) {
		if assign, ok := e.(*surface.Assign); ok && assign.Pos == pos {
			operands = []surface.Expr{assign.Ref}
		}
	})
	if call := s.call(pos); call != nil {
		return call.Args
	}
	return operands
}

// Operand returns where v stands in the call or assignment at pos: its last
// place, if it has several. It returns the zero Span if v is no operand.
func (s *Statement) Operand(pos source.Pos, v *core.Var) (span surface.Span) {
	for _, operand := range s.operands(pos) {
		if denotes(operand, v) {
			span = *operand.At()
		}
	}
	return span
}

// Value returns the span of the expression whose value the temporary v holds, or the zero Span.
func (s *Statement) Value(v *core.Var) (span surface.Span) {
	s.walk(func(e surface.Expr) {
		switch e.(type) {
		case *surface.Assign, *surface.Bind, *surface.Marking:
		case *surface.Deref, *surface.Apply, *surface.List, *surface.Tuple, *surface.Ident:
			if e.At().Pos == v.Pos {
				span = *e.At()
			}
		}
	})
	return span
}

func denotes(e surface.Expr, v *core.Var) bool {
	if marked, ok := e.(*surface.Marked); ok {
		e = marked.Var
	}
	if ident, ok := e.(*surface.Ident); ok && v.Name != "" {
		return ident.Name == v.Name
	}
	return v.Name == "" && e.At().Pos == v.Pos
}
