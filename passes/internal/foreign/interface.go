// Package foreign joins a program to hand-written C. It writes the header that
// such C includes, and the side unit: a file of C with the as_C bodies and all
// the glue. The side unit meets the rest of the program only at the symbols that
// Low exports and calls, so every back end links the same one.
package foreign

import (
	"cmp"
	"slices"
	"strings"

	"pawns/ir/core"
	"pawns/ir/source"
	"pawns/ir/types"
	"pawns/passes/compose"
)

// Interface is a program as C sees it.
type Interface struct {
	// HandlesHeap says that C may hold or store pointers, with no barrier.
	HandlesHeap bool

	linked    bool // C files, which may hold main, are linked with the program
	closures  bool // C may make or apply one
	types     []*types.DataType
	typeNames map[*types.DataType]*name
	conNames  map[*types.Constructor]*name
	functions []*function
	states    []*state
}

// function is one that the source defines.
type function struct {
	*name
	signature
	extern bool
	entry  string // the function of Low that C calls; "" if C has no use for it
}

type signature struct {
	params []types.Type
	result types.Type
}

type state struct {
	*name
	*types.State
}

func signatureOf(f *core.Func) signature {
	s := signature{result: compose.ResultType(f)}
	for _, param := range f.Params {
		s.params = append(s.params, param.Type)
	}
	return s
}

// describe names all that C can see of p. It returns the functions of p that
// those of the interface stand for.
func describe(p *core.Program, root *source.File) (*Interface, []*core.Func) {
	c := &Interface{
		types:     slices.Concat(p.DataTypes, []*types.DataType{types.Bool, types.List, types.Maybe, types.Either, types.Pair, types.Array, types.String}),
		typeNames: map[*types.DataType]*name{},
		conNames:  map[*types.Constructor]*name{},
	}
	var typeNames, conNames, valueNames []*name
	for _, d := range c.types {
		c.typeNames[d] = newName(d.Name, d.Pos)
		typeNames = append(typeNames, c.typeNames[d])
		for _, con := range constructors(d) {
			c.conNames[con] = newName(con.Name, d.Pos)
			conNames = append(conNames, c.conNames[con])
		}
	}
	c.conNames[types.Pair.Constructors[0]].plain = "t2"
	var funcs []*core.Func
	for _, f := range core.Each(p.Funcs) {
		if !strings.Contains(f.Name, "$") && lastPart(f.Name) == f.Source {
			described := &function{name: newName(f.Name, f.Pos), signature: signatureOf(f), extern: f.Foreign != nil && f.Foreign.Extern}
			funcs, c.functions = append(funcs, f), append(c.functions, described)
			valueNames = append(valueNames, described.name)
		}
	}
	for _, s := range p.States {
		if !types.Is(s.Type.Parts()[0], types.World) {
			described := &state{newName(s.Name, s.Pos), s}
			c.states, valueNames = append(c.states, described), append(valueNames, described.name)
		}
	}
	for _, names := range [][]*name{typeNames, conNames, valueNames} {
		tellApart(names, root)
	}
	return c, funcs
}

// constructors leaves out that of Array, which is only for conditions.
func constructors(d *types.DataType) []*types.Constructor {
	if d == types.Array {
		return nil
	}
	return d.Constructors
}

// cType is the C type of a value. Each is one word wide.
func (c *Interface) cType(t types.Type) string {
	switch t := t.(type) {
	case *types.Arrow:
		return "_closure"
	case *types.Data:
		if t.Decl == types.Ref {
			return c.cType(t.Args[0]) + " *"
		}
		if name := c.typeNames[t.Decl]; name != nil {
			return "PAWNS_type_" + name.unique
		}
		return "intptr_t"
	}
	return "_void_ptr"
}

// heading starts the C function for s, which has no parameter or result of type ().
// Parameters that names leaves out are numbered.
func (c *Interface) heading(function string, s signature, names ...string) string {
	var params []string
	for i, t := range s.params {
		if name := numbered(i); !types.Is(t, types.Unit) {
			if i < len(names) {
				name = cmp.Or(names[i], name)
			}
			params = append(params, c.cType(t)+" "+name)
		}
	}
	result := "void"
	if !types.Is(s.result, types.Unit) {
		result = c.cType(s.result)
	}
	return result + " " + function + "(" + strings.Join(params, ", ") + ")"
}

// word converts a C expression to a value of type t. C cannot be relied on to
// put a length before its strings, or to use 1 for true.
func word(expr string, t types.Type) string {
	switch {
	case types.Is(t, types.String):
		return "(PAWNS_word)PAWNS_string(" + expr + ")"
	case types.Is(t, types.Maybe) && types.Is(t.Parts()[0], types.String):
		return "PAWNS_maybe_string((PAWNS_word)" + expr + ")"
	case types.Is(t, types.Bool):
		return "(PAWNS_word)(" + expr + " != 0)"
	}
	return "(PAWNS_word)" + expr
}
