package flatten

// name-lambdas makes each lambda a function whose first parameters are its free variables:
//
//	add n = \x -> x + n    =>    add n = add.lambda1[n]
//	                             add.lambda1 n x = x + n

import (
	"fmt"
	"slices"
	"strconv"

	"pawns/ir/limits"
	"pawns/ir/source"
	"pawns/ir/surface"
	"pawns/passes/internal/lexical"
)

// NameLambdas leaves no Lambda in a body.
func NameLambdas(p *surface.Program, diagnostics *source.Diagnostics) {
	m := p.Modules[0]
	taken := map[string]bool{}
	for _, f := range surface.Each(m.Funcs) {
		taken[f.Name.Text] = true
	}
	var funcs []*surface.Func
	for _, host := range surface.Each(m.Funcs) {
		if funcs = append(funcs, host); host.Body == nil {
			continue
		}
		count, captures, withoutLambdas := 0, 0, len(funcs)
		surface.Rewrite(host.Body, func(n *surface.Lambda) surface.Expr {
			if captures > limits.Captures {
				return n
			}
			name := host.Name.Text
			for taken[name] {
				count++
				name = host.Name.Text + ".lambda" + strconv.Itoa(count)
			}
			taken[name] = true
			captured := freeVariables(n)
			captures += len(captured)
			funcs = append(funcs, lift(n, name, host.Source, captured))
			return &surface.Enclose{Node: n.Node, Func: name, Captured: captured}
		})
		if captures > limits.Captures {
			diagnostics.Add(host.Name.Pos, source.Limit, host.Source, fmt.Sprintf("the lambdas of this declaration capture more than %d variables", limits.Captures))
			funcs, host.Body = funcs[:withoutLambdas], nil
		}
	}
	m.Funcs = funcs
}

func lift(n *surface.Lambda, name, source string, captured []string) *surface.Func {
	f := &surface.Func{
		Span: n.Span, Name: surface.Name{Span: n.Span, Text: name}, Source: source,
		Type: n.Type, Lifted: true, Captured: len(captured),
	}
	for _, local := range captured {
		f.Params = append(f.Params, &surface.Param{Name: surface.Name{Span: n.Span, Text: local}})
	}
	f.Params = append(f.Params, n.Params...)
	if f.Body, _ = n.Body.(*surface.Block); f.Body == nil {
		f.Body = &surface.Block{Node: *n.Body.Info(), Stmts: []surface.Expr{n.Body}}
	}
	return f
}

// freeVariables lists, in order, the outer variables that a lambda uses or marks.
func freeVariables(n *surface.Lambda) []string {
	v := freeFinder{listed: map[string]bool{}, boundAt: map[string]int{}}
	for _, param := range n.Params {
		v.bind(param.Name.Text)
	}
	v.expr(&n.Body)
	return v.free
}

type freeFinder struct {
	bound  lexical.Scope[bool]
	listed map[string]bool
	free   []string

	clock   int            // counts bindings
	boundAt map[string]int // when each name was last bound
}

func (v *freeFinder) bind(name string) {
	v.clock++
	v.boundAt[name] = v.clock
	v.bound.Bind(name, true)
}

func (v *freeFinder) use(name string) {
	if !v.bound.Find(name) && !v.listed[name] {
		v.listed[name], v.free = true, append(v.free, name)
	}
}

func (v *freeFinder) expr(slot *surface.Expr) {
	switch n := (*slot).(type) {
	case *surface.Local:
		v.use(n.Name)
	case *surface.Enclose:
		for _, name := range n.Captured {
			v.use(name)
		}
	case *surface.Bind:
		v.expr(&n.Value)
		v.bind(n.Name.Text)
	case *surface.Statement:
		start := v.clock
		v.expr(&n.Body)
		for _, mark := range slices.Concat(n.Marks, n.Trailing) {
			if bindsItself := v.boundAt[mark.Name.Text] > start; !mark.State && !bindsItself {
				v.use(mark.Name.Text)
			}
		}
	case *surface.Case:
		v.expr(&n.Scrutinee)
		for _, alt := range n.Alts {
			v.bound.Within(func() { v.pattern(alt.Pattern); v.expr(&alt.Body) }, nil)
		}
		for _, joined := range n.Joined {
			v.bind(joined.Name)
		}
	default:
		n.Children(v.expr)
	}
}

func (v *freeFinder) pattern(p *surface.Pattern) {
	if p.Kind == surface.VarPattern || p.Kind == surface.RefPattern {
		v.bind(p.Name)
	}
	for _, arg := range p.Args {
		v.pattern(arg)
	}
}
