// Package desugar removes, one a pass, the forms that only abbreviate others.
// The passes reach into conditions as well as bodies. They make no new Block,
// which would hide its contents from the marks of the statement around it.
package desugar

import (
	"strconv"

	"pawns/ir/surface"
)

// rewrite applies rule to every node of type T in the program.
func rewrite[T surface.Expr](p *surface.Program, rule func(T) surface.Expr) {
	rewriteFresh(p, "", func(n T, _ func() string) surface.Expr { return rule(n) })
}

// rewriteFresh is rewrite for a rule that invents variables. They are numbered
// within each declaration, after a stem that no other pass may use.
func rewriteFresh[T surface.Expr](p *surface.Program, stem string, rule func(n T, fresh func() string) surface.Expr) {
	count := 0
	fresh := func() string {
		count++
		return "$" + stem + strconv.Itoa(count)
	}
	rewriter := surface.Rewriter(func(n T) surface.Expr { return rule(n, fresh) })
	for _, m := range p.Modules {
		for _, d := range surface.Each(m.Decls()) {
			count = 0
			rewriter.Decl(d)
		}
	}
}

// builtin applies a built-in constructor.
func builtin(at surface.Node, name string, args ...surface.Expr) surface.Expr {
	return &surface.Construct{Node: at, Name: name, Args: args}
}

// lambda makes a function of so many fresh parameters.
func lambda(at surface.Node, params int, fresh func() string, body func(params []surface.Expr) surface.Expr) surface.Expr {
	l := &surface.Lambda{Node: at}
	var uses []surface.Expr
	for range params {
		name := fresh()
		l.Params = append(l.Params, &surface.Param{Name: surface.Name{Span: at.Span, Text: name}})
		uses = append(uses, &surface.Local{Node: at, Name: name})
	}
	l.Body = body(uses)
	return l
}
