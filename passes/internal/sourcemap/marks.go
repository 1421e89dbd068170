package sourcemap

import (
	"slices"
	"strings"

	"pawns/ir/core"
	"pawns/ir/source"
	"pawns/ir/surface"
	"pawns/passes/internal/notation/paper"
)

// Write is an operand that the call or assignment at Pos writes through.
type Write struct {
	Pos     source.Pos
	Operand *core.Var
}

// CallBang returns the edits that put `!` before the call at pos, if it can stand there.
func (s *Statement) CallBang(pos source.Pos) []source.Edit {
	call := s.call(pos)
	if call == nil || call.Bang || paper.IsBackQuoted(call) {
		return nil
	}
	return s.keepLayout([]source.Edit{{Pos: pos, Text: "!"}})
}

// Marks returns the edits that mark the named variables: in place where one is
// written through, and after the statement otherwise.
//
//	x = f a    =>    x = (f !a) !b
func (s *Statement) Marks(names []string, writes []Write) []source.Edit {
	if s == nil {
		return nil
	}
	var edits []source.Edit
	trailing := ""
	for _, name := range names {
		if s.hasMark(name) {
			continue
		}
		if inPlace := s.markInPlace(name, writes); inPlace != nil {
			edits = append(edits, inPlace...)
		} else {
			trailing += "!" + name
		}
	}
	if trailing != "" {
		before, after := s.trail(" "+trailing, edits)
		edits = slices.Concat(before, edits, after)
	}
	return s.keepLayout(edits)
}

func (s *Statement) hasMark(name string) (found bool) {
	s.walk(func(e surface.Expr) {
		if mark, ok := e.(*surface.Marked); ok && mark.Spec == nil {
			v, ok := mark.Var.(*surface.Ident)
			found = found || ok && v.Name == name
		}
	})
	return found
}

func (s *Statement) markInPlace(name string, writes []Write) []source.Edit {
	for _, write := range writes {
		call := s.call(write.Pos)
		// `(f a) !b` is not a call.
		if call != nil && s.isPaper() && call.Pos.File.Text[call.Pos.Offset] == '(' {
			continue
		}
		for _, operand := range s.operands(write.Pos) {
			v, ok := underStars(operand).(*surface.Ident)
			if !ok || v.Name != name || !denotes(operand, write.Operand) {
				continue
			}
			mark := source.Edit{Pos: v.Pos, Text: "!"}
			if call != nil && operand == surface.Expr(v) && v.End == call.End && s.endsAssignment(call) {
				open, closing := around(call.Span, "(", ")")
				return slices.Concat(open, []source.Edit{mark}, closing)
			}
			return []source.Edit{mark}
		}
	}
	return nil
}

func underStars(e surface.Expr) surface.Expr {
	for deref, ok := e.(*surface.Deref); ok; deref, ok = e.(*surface.Deref) {
		e = deref.Ref
	}
	return e
}

func (s *Statement) isPaper() bool { return s.body.Pos.Notation() == source.Paper }

// endsAssignment reports whether a mark at the end of e would be read as that of a `:=`.
func (s *Statement) endsAssignment(e surface.Expr) (ends bool) {
	surface.Walk(s.body, func(outer surface.Expr) bool {
		_, isAssign := outer.(*surface.Assign)
		ends = ends || isAssign && outer.At().End == e.At().End
		return contains(outer, e.At().Pos.Offset)
	})
	return ends && s.isPaper()
}

func contains(e surface.Expr, offset int) bool {
	return e.At().Pos.Offset <= offset && offset < e.At().End
}

// trail returns the edits on either side of the part of the statement that takes trailing marks.
func (s *Statement) trail(marks string, inPlace []source.Edit) (before, after []source.Edit) {
	host := s.host()
	span := *host.At()
	text := span.Pos.File.Text
	left, right := strings.TrimRight(text[:span.Pos.Offset], blank), strings.TrimLeft(text[span.End:], blank)
	_, isMarking := host.(*surface.Marking)
	_, isAssign := host.(*surface.Assign)
	_, isCast := host.(*surface.Ascribe)
	_, isBinary := host.(*surface.Binary)
	_, isCall := host.(*surface.Apply)
	isWrapped := isCall && slices.Contains(inPlace, source.Edit{Pos: span.Pos, Text: "("})
	switch {
	case !s.isPaper() && strings.HasSuffix(left, "="): // A body with no braces.
		return around(span, "(", marks+")")
	case !s.isPaper() && (isCast || isBinary):
		return around(span, "(", ")"+marks)
	case !s.isPaper(), isMarking, isWrapped, isAssign && !endsInBlock(host):
		return around(span, "", marks)
	case strings.HasSuffix(left, "(") && strings.HasPrefix(right, ")"):
		span.End = len(text) - len(right) + 1
		return around(span, "", marks)
	}
	return around(span, "(", ")"+marks)
}

const blank = " \t\r\n"

// host keeps the marks near the call: on a binding's value, and on the head of a case or if.
func (s *Statement) host() surface.Expr {
	for e := s.expr; ; {
		switch n := e.(type) {
		case *surface.Bind:
			if !s.isPaper() {
				return e
			}
			e = n.Value
		case *surface.Case:
			e = n.Scrutinee
		case *surface.If:
			e = n.Cond
		default:
			return e
		}
	}
}

func endsInBlock(e surface.Expr) (ends bool) {
	surface.Walk(e, func(part surface.Expr) bool {
		_, isBlock := part.(*surface.Block)
		ends = ends || isBlock && part.At().End == e.At().End
		return !ends
	})
	return ends
}

func around(span surface.Span, left, right string) (before, after []source.Edit) {
	if left != "" {
		before = []source.Edit{{Pos: span.Pos, Text: left}}
	}
	return before, []source.Edit{{Pos: span.Pos.File.At(span.End), Text: right}}
}
