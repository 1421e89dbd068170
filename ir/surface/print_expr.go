package surface

import (
	"strconv"
	"strings"

	"pawns/ir/internal/typetext"
	"pawns/ir/types"
)

// precedence says how tightly a form holds together. Operators are all alike,
// so that a dump shows how they were grouped.
type precedence int

const (
	loosest precedence = iota
	operation
	operand
	atom
)

func precedenceOf(e Expr) precedence {
	switch n := e.(type) {
	case *If, *Case, *Lambda, *Bind, *Assign, *Ascribe, *Block, *Statement, *Match:
		return loosest
	case *Binary, *Prim, *Negate, *Marking:
		return operation
	case *Apply, *Closure:
		return operand
	case *Construct:
		if len(n.Args) > 0 {
			return operand
		}
	case *Int:
		if n.Value < 0 {
			return operation
		}
	}
	return atom
}

// body prints what follows `=`, `->`, `then` or `else`: on the same line if it is short.
func (w *printer) body(e Expr) {
	statements := []Expr{e}
	if b, ok := e.(*Block); ok {
		statements = b.Stmts
	}
	if len(statements) == 1 && !branches(statements[0]) {
		w.text(" ")
		w.expr(statements[0], loosest)
		return
	}
	w.indent++
	for _, s := range statements {
		w.newline()
		w.expr(s, loosest)
	}
	w.indent--
}

// branches reports whether e takes more than one line.
func branches(e Expr) (found bool) {
	Walk(e, func(e Expr) bool {
		switch n := e.(type) {
		case *If, *Case, *Match, *Switch, *Fork:
			found = true
		case *Block:
			found = found || len(n.Stmts) > 1
		}
		return !found
	})
	return found
}

func (w *printer) expr(e Expr, context precedence) {
	defer w.text(w.parenthesise(precedenceOf(e) < context))
	switch n := e.(type) {
	case *Ident:
		if n.Renamed != nil {
			w.text(n.Renamed.Text)
		} else {
			w.text(n.Name)
		}
	case *Local:
		w.text(n.Name)
	case *Global:
		w.text(n.Name)
	case *StateVar:
		w.text(n.Name)
	case *Con:
		w.text(n.Name)
	case *Int:
		w.text(strconv.FormatInt(n.Value, 10))
	case *String:
		w.text(quote(n.Value))
	case *Operator:
		w.text("(", n.Op, ")")
	case *Abstract:
		w.text("abstract")
	case *Hole:
		w.text("_")
	case *Marked:
		w.text("!")
		w.expr(n.Var, atom)
		w.narrowing(n.Spec)
	case *Marking:
		w.enclosed("(", ")", n.Body)
		w.arguments(n.Marks)
	case *Binary:
		w.infix(n.L, n.Op, n.R)
	case *Prim:
		w.infix(n.L, n.Op, n.R)
	case *Negate:
		w.text("-")
		w.expr(n.X, operand)
	case *Deref:
		w.text("*")
		w.expr(n.Ref, atom)
	case *List:
		w.enclosed("[", "]", n.Elems...)
	case *Tuple:
		w.enclosed("(", ")", n.First, n.Second)
	case *Construct:
		w.text(n.Name)
		w.arguments(n.Args)
	case *Closure:
		w.text("closure")
		w.arguments(n.Args)
	case *Apply:
		if n.Bang {
			w.text("!")
		}
		w.expr(n.Fn, atom)
		w.arguments(n.Args)
	case *Ascribe:
		w.expr(n.X, operation)
		w.text(" :: ")
		w.typ(n.As, typetext.Operand)
	default:
		w.statement(e)
	}
}

func (w *printer) statement(e Expr) {
	switch n := e.(type) {
	case *Lambda:
		w.text(`\`)
		separated(w, n.Params, " ", w.param)
		w.text(" ->")
		w.body(n.Body)
	case *If:
		w.text("if ")
		w.expr(n.Cond, operation)
		w.text(" then")
		if w.body(n.Then); n.Else != nil {
			w.newline()
			w.text("else")
			w.body(n.Else)
		}
	case *Case:
		w.text("case ")
		w.expr(n.Scrutinee, operation)
		w.text(" of")
		for _, alt := range n.Alts {
			w.newline()
			w.pattern(alt.Pattern, loosest)
			w.text(" ->")
			w.body(alt.Body)
		}
	case *Bind:
		w.typed(strings.Repeat("*", n.Stars)+n.Name.Text, n.Value.Info().Type)
		w.text(" = ")
		w.expr(n.Value, loosest)
	case *Assign:
		w.text("*")
		w.expr(n.Ref, atom)
		w.text(" := ")
		if endsInMark(n.Value) {
			w.enclosed("(", ")", n.Value)
		} else {
			w.expr(n.Value, operation)
		}
	case *Block:
		separated(w, n.Stmts, "; ", func(s Expr) { w.expr(s, loosest) })
	case *Statement:
		closer := w.parenthesise(n.Trailing != nil || n.Marks != nil && branches(n.Body))
		w.expr(n.Body, loosest)
		w.text(closer)
		separated(w, n.Trailing, "", func(m *Mark) { w.text(" "); w.mark(m) })
		if n.Marks != nil {
			w.text(" {")
			separated(w, n.Marks, " ", w.mark)
			w.text("}")
		}
	default:
		w.decision(e)
	}
}

// endsInMark reports whether e prints with a last ! that, after :=, would read as marking the update.
func endsInMark(e Expr) bool {
	switch n := e.(type) {
	case *Marking:
		return true
	case *Apply:
		if last := len(n.Args) - 1; last >= 0 {
			_, marked := n.Args[last].(*Marked)
			return marked
		}
	case *Binary:
		return precedenceOf(n.R) == operand && endsInMark(n.R)
	case *Negate:
		return precedenceOf(n.X) == operand && endsInMark(n.X)
	}
	return false
}

func (w *printer) mark(m *Mark) { w.param(&Param{Name: m.Name, Marked: true, Spec: m.Spec}) }

func (w *printer) typed(binder string, t types.Type) {
	if t == nil {
		w.text(binder)
	} else {
		w.text("(", binder, " :: ", types.Erased(t), ")")
	}
}

func (w *printer) infix(left Expr, op string, right Expr) {
	w.expr(left, operand)
	w.text(" ", op, " ")
	w.expr(right, operand)
}

func (w *printer) enclosed(opener, closer string, items ...Expr) {
	w.text(opener)
	separated(w, items, ", ", func(e Expr) { w.expr(e, loosest) })
	w.text(closer)
}

func (w *printer) arguments(args []Expr) {
	for _, arg := range args {
		w.text(" ")
		w.expr(arg, atom)
	}
}

func (w *printer) pattern(p *Pattern, context precedence) {
	defer w.text(w.parenthesise(context == atom && (len(p.Args) > 0 || p.Value < 0)))
	switch p.Kind {
	case AnyPattern:
		w.text("_")
	case VarPattern:
		w.typed(p.Name, p.Type)
	case RefPattern:
		w.typed("*"+p.Name, p.Type)
	case IntPattern:
		w.text(strconv.FormatInt(p.Value, 10))
	case ConPattern:
		w.text(p.Name)
		separated(w, p.Args, "", func(arg *Pattern) { w.text(" "); w.pattern(arg, atom) })
	}
}

// decision prints the forms that no source has. Their keywords start with %.
func (w *printer) decision(e Expr) {
	switch n := e.(type) {
	case *Enclose:
		w.text(n.Func, "[", strings.Join(n.Captured, " "), "]")
	case *Match:
		w.text("%match ")
		w.expr(n.Subject, loosest)
		w.text(" in")
		w.body(n.Tree)
	case *Switch:
		w.text("%switch ", n.Subject, " of")
		for _, arm := range n.Arms {
			if w.newline(); arm.Con != nil {
				w.text(arm.Con.Name, " ->")
			} else {
				w.text(strconv.FormatInt(arm.Int, 10), " ->")
			}
			w.body(arm.Body)
		}
		if n.Default != nil {
			w.newline()
			w.text("_ ->")
			w.body(n.Default)
		}
	case *Field:
		if n.Ref {
			w.text("&")
		}
		w.text(n.Subject, ".", n.Con.Name, ".", strconv.Itoa(n.Index+1))
	case *Fork:
		w.text("%fork")
		w.body(n.Body)
		w.newline()
		w.text("%label ", n.Label)
		separated(w, n.Params, "", func(p *Param) { w.text(" "); w.param(p) })
		w.text(" ->")
		w.body(n.Target)
	case *Goto:
		w.text("%goto ", n.Label)
		w.arguments(n.Args)
	case *Miss:
		w.text("%miss")
	}
}
