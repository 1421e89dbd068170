package paper

import (
	"slices"
	"sort"

	"pawns/ir/surface"
	"pawns/passes/internal/notation/parsing"
)

// takeTrailingMarks removes the marks that end the value of an update, which has just
// been parsed, wherever in it they have landed. They mark the update:
//
//	*!p := case m of Just x -> f x !q    =>    (*!p := case m of Just x -> f x) !q
//
// A variable that the value itself binds stays an argument, as does all before it.
func (p *parser) takeTrailingMarks(value *surface.Expr) []surface.Expr {
	var enclosing []surface.Expr
	slot := value
	for next := lastPart(*slot); next != nil; next = lastPart(*slot) {
		enclosing, slot = append(enclosing, *slot), next
	}
	var args *[]surface.Expr
	var head surface.Expr
	switch n := (*slot).(type) {
	case *surface.Marking:
		args, head = &n.Marks, n.Body
	case *surface.Apply:
		if args, head = &n.Args, n.Fn; n.Bang {
			head = &surface.Marked{Node: surface.Node{Span: surface.Span{Pos: n.Pos, End: n.Fn.At().End}}, Var: n.Fn}
		}
	default:
		return nil
	}
	kept, end := len(*args), p.endBefore(p.raw().offset)
	var bound map[string]bool
	for ; kept > 0; kept-- {
		mark, ok := (*args)[kept-1].(*surface.Marked)
		if !ok || mark.End != end { // A bracket follows it.
			break
		}
		if bound == nil {
			bound = boundIn(*value)
		}
		if v, ok := mark.Var.(*surface.Ident); ok && bound[v.Name] {
			break
		}
		end = p.endBefore(mark.Pos.Offset)
	}
	marks := slices.Clone((*args)[kept:])
	if *args = (*args)[:kept]; kept == 0 {
		*slot = head
	} else {
		enclosing = append(enclosing, *slot)
	}
	for _, e := range enclosing {
		e.At().End = min(e.At().End, end)
	}
	return marks
}

// lastPart returns the expression that e ends with, unless that is an argument.
func lastPart(e surface.Expr) (last *surface.Expr) {
	switch n := e.(type) {
	case *surface.Apply:
		if backQuoted := n.Args[0].At().Pos.Offset < n.Fn.At().Pos.Offset; backQuoted {
			return &n.Args[1]
		}
	case *surface.Binary, *surface.Negate, *surface.Case, *surface.If, *surface.Lambda, *surface.Block:
		e.Children(func(child *surface.Expr) { last = child })
	}
	return last
}

// endBefore returns where the last token before an offset ends, semicolons aside.
func (p *parser) endBefore(offset int) int {
	i := sort.Search(len(p.tokens), func(i int) bool { return p.tokens[i].offset >= offset }) - 1
	for p.tokens[i].kind == ";" {
		i--
	}
	return p.tokens[i].end
}

func boundIn(e surface.Expr) map[string]bool {
	return parsing.BoundNames(&surface.Func{Body: &surface.Block{Stmts: []surface.Expr{e}}})
}
