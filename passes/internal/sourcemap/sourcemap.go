// Package sourcemap finds statements as the user wrote them, so that a diagnostic
// about Core can point at an argument and say exactly where a mark goes.
//
// The passes rewrite their tree in place, so it parses a file again, and only
// when a diagnostic asks about it.
package sourcemap

import (
	"slices"
	"strings"

	"pawns/ir/core"
	"pawns/ir/source"
	"pawns/ir/surface"
	"pawns/passes/internal/notation/classic"
	"pawns/passes/internal/notation/paper"
)

// Index holds the files asked about. The zero Index is ready.
type Index struct {
	files map[*source.File]*parsed
}

type parsed struct {
	statements map[surface.Span]*Statement
	values     map[source.Pos]string // the text of the expression there; "" if several start there
}

// Statement is a statement as parsed. A nil Statement has no calls and offers no edits.
type Statement struct {
	expr     surface.Expr
	body     *surface.Block
	function string
}

// Statement returns the statement that n was made from, or nil.
func (x *Index) Statement(n core.Node) *Statement {
	origin := n.At().Statement
	if origin == nil || !origin.Pos.IsValid() {
		return nil
	}
	return x.parse(origin.Pos.File).statements[surface.Span{Pos: origin.Pos, End: origin.End}]
}

// maxQuoted is the length of the longest expression that is worth quoting.
const maxQuoted = 32

// Text returns the expression whose value a temporary holds, or "" if it is long or unclear.
func (x *Index) Text(temporary *core.Var) string {
	if !temporary.Pos.IsValid() {
		return ""
	}
	if text := x.parse(temporary.Pos.File).values[temporary.Pos]; len(text) <= maxQuoted && !strings.Contains(text, "\n") {
		return text
	}
	return ""
}

func (x *Index) parse(file *source.File) *parsed {
	if p := x.files[file]; p != nil {
		return p
	}
	p := &parsed{map[surface.Span]*Statement{}, map[source.Pos]string{}}
	parse := paper.Parse
	if file.Notation == source.Classic {
		parse = classic.Parse
	}
	for _, f := range parse(file.Name, file, &source.Diagnostics{}).Funcs {
		if f.Body != nil {
			surface.Walk(f.Body, func(e surface.Expr) bool { p.record(f, e); return true })
		}
	}
	if x.files == nil {
		x.files = map[*source.File]*parsed{}
	}
	x.files[file] = p
	return p
}

func (p *parsed) record(f *surface.Func, e surface.Expr) {
	span := *e.At()
	_, taken := p.values[span.Pos]
	switch n := e.(type) {
	case *surface.Block:
		for _, stmt := range n.Stmts {
			p.statements[*stmt.At()] = &Statement{stmt, f.Body, f.Name.Text}
		}
	case *surface.Assign, *surface.Bind, *surface.Marking, *surface.Marked, *surface.Ascribe:
	case *surface.Ident, *surface.Con:
		if !taken { // else it is the head of a call, or a left operand
			p.values[span.Pos] = span.Pos.File.Text[span.Pos.Offset:span.End]
		}
	default:
		if p.values[span.Pos] = ""; !taken {
			p.values[span.Pos] = span.Pos.File.Text[span.Pos.Offset:span.End]
		}
	}
}

// Function returns the name of the definition that the statement stands in, or "".
func (s *Statement) Function() string {
	if s == nil {
		return ""
	}
	return s.function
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

// End returns where the call or assignment at pos ends, or 0.
func (s *Statement) End(pos source.Pos) (end int) {
	s.walk(func(e surface.Expr) {
		switch e.(type) {
		case *surface.Apply, *surface.Assign:
			if e.At().Pos == pos {
				end = max(end, e.At().End)
			}
		}
	})
	return end
}

// Argument returns the last argument of the call at pos that is one of vars, or the zero Span.
func (s *Statement) Argument(pos source.Pos, vars ...*core.Var) (span surface.Span) {
	if call := s.call(pos); call != nil {
		for _, arg := range call.Args {
			if slices.ContainsFunc(vars, func(v *core.Var) bool { return v != nil && denotes(arg, v) }) {
				span = *arg.At()
			}
		}
	}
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

// IsLambda reports whether f was written as a lambda.
func IsLambda(f *core.Func) bool {
	return f.Pos.IsValid() && strings.HasPrefix(f.Pos.File.Text[f.Pos.Offset:], `\`)
}
