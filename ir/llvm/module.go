package llvm

import (
	"fmt"
	"slices"
	"strings"
)

// Module is one translation unit. Whatever it only declares must be linked into
// the same executable, not found in a shared library.
type Module struct {
	Comment string

	globals []*Global
	funcs   []*Func
	pinned  []Value
	debug   *debugInfo // nil unless it is described
}

// Global is static memory, aligned for a 64-bit word.
type Global struct {
	Internal bool // no other object file sees it
	Constant bool

	name  string
	typ   Type
	value *Value
}

// DeclareGlobal adds memory that is defined elsewhere, unless Define follows.
func (m *Module) DeclareGlobal(name string, t Type) *Global {
	g := &Global{name: name, typ: t}
	m.globals = append(m.globals, g)
	return g
}

// Define gives g its first contents.
func (g *Global) Define(value Value) { g.value = &value }

// Address is the address of g.
func (g *Global) Address() Value { return Value{g.typ.Pointer(), "@" + identifier(g.name)} }

// Part is the address of an element or field of g, which has the given type.
func (g *Global) Part(index int, t Type) Value {
	return Value{t.Pointer(), fmt.Sprintf("getelementptr (%s, %s, i32 0, i32 %d)", g.typ, g.Address(), index)}
}

// Byte is the address of one byte of g.
func (g *Global) Byte(offset int) Value {
	return Value{Int(8).Pointer(), fmt.Sprintf("getelementptr (i8, i8* bitcast (%s to i8*), i64 %d)", g.Address(), offset)}
}

func (g *Global) print(out *strings.Builder) {
	kind := "global"
	if g.Constant {
		kind = "constant"
	}
	if g.value == nil {
		fmt.Fprintf(out, "%s = external dso_local %s %s, align 8\n", g.Address().text, kind, g.typ)
	} else {
		fmt.Fprintf(out, "%s = %s %s %s, align 8\n", g.Address().text, linkage(g.Internal), kind, *g.value)
	}
}

func linkage(internal bool) string {
	if internal {
		return "internal"
	}
	return "dso_local"
}

// Pin stops the optimiser from changing the signature of f, or removing it.
func (m *Module) Pin(f *Func) {
	m.pinned = append(m.pinned, Bitcast.Of(f.Address(), Int(8).Pointer()))
}

// String returns the text of m.
func (m *Module) String() string {
	out := &strings.Builder{}
	comment(out, m.Comment)
	out.WriteByte('\n')
	for _, g := range m.globals {
		g.print(out)
	}
	if len(m.pinned) > 0 {
		fmt.Fprintf(out, "@llvm.compiler.used = appending global %s, section \"llvm.metadata\"\n", Array(Int(8).Pointer(), m.pinned...))
	}
	for _, f := range m.funcs {
		out.WriteByte('\n')
		f.print(out)
	}
	if slices.ContainsFunc(m.funcs, func(f *Func) bool { return f.prefetches }) {
		out.WriteString("\ndeclare void @llvm.prefetch.p0i8(i8*, i32, i32, i32)\n")
	}
	fmt.Fprintf(out, "\n%s = !{!\"branch_weights\", i32 1, i32 2000}\n", rareWeights)
	if m.debug != nil {
		m.debug.print(out)
	}
	return out.String()
}

func comment(out *strings.Builder, text string) {
	for _, line := range strings.FieldsFunc(text, func(c rune) bool { return c == '\n' || c == '\r' }) {
		out.WriteString("; " + line + "\n")
	}
}
