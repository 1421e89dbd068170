package llvm

import (
	"cmp"
	"fmt"
	"strings"
)

// Func is a function with C's calling convention. With no blocks it is a declaration.
type Func struct {
	Comment    string
	Internal   bool // no other object file sees it
	Attributes []Attribute
	Params     []Value

	name   string
	result Type
	blocks []*Block
	taken  map[string]int // how often each local name was asked for

	prefetches bool

	module   *Module
	debug    *subprogram // nil unless it is described
	location string      // what ends each instruction
}

// Attribute is a promise about a function, or advice.
type Attribute string

// The attributes.
const (
	NoUnwind    Attribute = "nounwind"
	UnwindTable Attribute = "uwtable" // lets a debugger or profiler walk the stack
	NoInline    Attribute = "noinline"
	NoBuiltin   Attribute = "nobuiltin" // whatever its name, it is not a function of C's library
	NoReturn    Attribute = "noreturn"
	Cold        Attribute = "cold"
	// OnlyMustTail leaves every call that is not MustTail a plain call.
	OnlyMustTail Attribute = `"disable-tail-calls"="true"`
)

// NewFunc adds a function that as yet has no parameters.
func (m *Module) NewFunc(name string, result Type, attributes ...Attribute) *Func {
	f := &Func{module: m, name: name, result: result, Attributes: attributes, taken: map[string]int{}}
	m.funcs = append(m.funcs, f)
	return f
}

// AddParam appends a parameter. Here and elsewhere, a local name is only a wish:
// it gets a number if it is taken, and may be "".
func (f *Func) AddParam(name string, t Type) Value {
	param := Value{t, f.local(name)}
	f.Params = append(f.Params, param)
	return param
}

// Address is the address of f, which must have all its parameters.
func (f *Func) Address() Value {
	return Value{f.result.Function(typesOf(f.Params)...).Pointer(), "@" + identifier(f.name)}
}

// NewBlock appends an empty block. The first is the entry.
func (f *Func) NewBlock(name string) *Block {
	b := &Block{f: f, label: f.local(name)}
	f.blocks = append(f.blocks, b)
	return b
}

func (f *Func) local(name string) string {
	name = cmp.Or(name, "t")
	if f.taken[name]++; f.taken[name] > 1 {
		return f.local(fmt.Sprint(name, ".", f.taken[name]))
	}
	return "%" + identifier(name)
}

func (f *Func) print(out *strings.Builder) {
	comment(out, f.Comment)
	attributes := ""
	for _, attribute := range f.Attributes {
		attributes += " " + string(attribute)
	}
	if len(f.blocks) == 0 {
		fmt.Fprintf(out, "declare dso_local %s %s(%s)%s\n", f.result, f.Address().text, list(typesOf(f.Params)), attributes)
		return
	}
	if f.debug != nil {
		attributes += " !dbg " + f.debug.scope
	}
	fmt.Fprintf(out, "define %s %s %s(%s)%s {\n", linkage(f.Internal), f.result, f.Address().text, list(f.Params), attributes)
	for _, b := range f.blocks {
		b.print(out)
	}
	out.WriteString("}\n")
}
