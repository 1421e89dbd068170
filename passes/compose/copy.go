package compose

import (
	"reflect"
	"slices"
	"strconv"
	"strings"

	"pawns/ir/core"
	"pawns/ir/types"
)

// Copier writes code of one function again, with variables and labels of another.
type Copier struct {
	Into *core.Func
	// Vars says what each variable becomes. One that has no entry gets a new variable.
	Vars map[*core.Var]*core.Var
	// Types replaces type variables.
	Types  types.Bindings
	labels map[*core.Label]*core.Label
}

// NewCopier returns a copier that writes for use in f.
func NewCopier(f *core.Func) *Copier {
	return &Copier{Into: f, Vars: map[*core.Var]*core.Var{}, labels: map[*core.Label]*core.Label{}}
}

// Func gives c.Into the type, parameters and body of f.
func (c *Copier) Func(f *core.Func) {
	c.Into.Type, c.Into.Captured = c.instance(f.Type), f.Captured
	c.Into.Params, c.Into.Body = c.all(f.Params), c.Block(f.Body)
}

// Var returns what v becomes.
func (c *Copier) Var(v *core.Var) *core.Var {
	if c.Vars[v] == nil {
		c.Vars[v] = c.Into.NewVar(v.Name, c.instance(v.Type), v.Pos)
	}
	return c.Vars[v]
}

// Block returns a copy of b.
func (c *Copier) Block(b *core.Block) *core.Block {
	if b == nil {
		return nil
	}
	copied := &core.Block{Stmts: make([]core.Stmt, len(b.Stmts))}
	for i, stmt := range b.Stmts {
		copied.Stmts[i] = c.node(stmt).(core.Stmt)
	}
	copied.Exit = c.node(b.Exit).(core.Exit)
	return copied
}

func (c *Copier) node(original core.Node) core.Node {
	n := shallow(original)
	switch n := n.(type) {
	case *core.Let:
		n.Var, n.Op = c.Var(n.Var), shallow(n.Op)
		if use := UseIn(n.Op); use.Func != nil {
			*use.Type = c.instance(*use.Type)
		}
	case *core.Join:
		n.Label, n.Body = c.label(n.Label), c.Block(n.Body)
	case *core.Loop:
		n.Label, n.Body = c.label(n.Label), c.Block(n.Body)
	case *core.Jump:
		n.Label = c.label(n.Label)
	case *core.Case:
		n.Alts, n.Default = slices.Clone(n.Alts), c.Block(n.Default)
		for i, alt := range n.Alts {
			n.Alts[i] = &core.Alt{Con: alt.Con, Int: alt.Int, Body: c.Block(alt.Body)}
		}
	}
	n.Operands(func(v **core.Var) { *v = c.Var(*v) })
	return n
}

// shallow copies a node or an op, with slots of its own for its operands.
func shallow[T core.Op](form T) T {
	original := reflect.ValueOf(form).Elem()
	copied := reflect.New(original.Type())
	copied.Elem().Set(original)
	for i := range original.NumField() {
		if vars, ok := copied.Elem().Field(i).Addr().Interface().(*[]*core.Var); ok {
			*vars = slices.Clone(*vars)
		}
	}
	return copied.Interface().(T)
}

func (c *Copier) label(l *core.Label) *core.Label {
	if c.labels[l] == nil {
		c.labels[l] = &core.Label{Params: c.all(l.Params)}
	}
	return c.labels[l]
}

func (c *Copier) all(vars []*core.Var) []*core.Var {
	copied := make([]*core.Var, len(vars))
	for i, v := range vars {
		copied[i] = c.Var(v)
	}
	return copied
}

func (c *Copier) instance(t types.Type) types.Type {
	if len(c.Types) == 0 {
		return t
	}
	return c.Types.Apply(t)
}

// Versions adds versions of functions to a program. Those of f are named f$1, f$2 and so on.
type Versions struct {
	program *core.Program
	last    map[string]int
}

// NewVersions goes on from the numbers that p has.
func NewVersions(p *core.Program) *Versions {
	v := &Versions{p, map[string]int{}}
	for _, f := range p.Funcs {
		base, number := SplitVersion(f.Name)
		v.last[base] = max(v.last[base], number)
	}
	return v
}

// Add returns a new version of f, for a Copier to fill.
func (v *Versions) Add(f *core.Func) *core.Func {
	base, _ := SplitVersion(f.Name)
	v.last[base]++
	version := &core.Func{Name: base + "$" + strconv.Itoa(v.last[base]), Source: f.Source, Pos: f.Pos}
	v.program.Funcs = append(v.program.Funcs, version)
	return version
}

// SplitVersion returns the name of the original of a function, and its number or 0.
func SplitVersion(name string) (base string, number int) {
	at := strings.LastIndexByte(name, '$')
	if number, err := strconv.Atoi(name[at+1:]); at > 0 && err == nil {
		return name[:at], number
	}
	return name, 0
}

// Retype gives f the type of its parameters, none of them captured, and a result.
func Retype(f *core.Func, result types.Type) { f.Captured, f.Type = 0, Arrows(f.Params, result) }

// Arrows returns the type of a function from some variables to a result.
func Arrows(params []*core.Var, result types.Type) types.Type {
	for _, param := range slices.Backward(params) {
		result = &types.Arrow{Param: param.Type, Result: result}
	}
	return result
}
