package surface

import (
	"strconv"
	"strings"
)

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
