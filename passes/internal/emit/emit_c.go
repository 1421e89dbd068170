// Package emit spells Low as the text of another language. It decides nothing.
package emit

// emit-c gives each instruction of Low a statement of C:
//
//	%1 = add %x.0, 1    =>    pw_word t1 = v_x + 1;
//	return %1                 return t1;

import (
	"fmt"
	"math"
	"strings"

	"pawns/ir/low"
)

// prologue silences the warnings that would judge the Pawns program, not its
// translation: it may recurse for ever, compare a thing with itself, or have paths
// that cannot run, on which a constant is a divisor or an address.
const prologue = `/* Written by pawnsc. Tail calls need -O2 -foptimize-sibling-calls. */
#include "pawns_runtime.h"

#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wpragmas"
#pragma GCC diagnostic ignored "-Winfinite-recursion"
#pragma GCC diagnostic ignored "-Wtautological-compare"
#pragma GCC diagnostic ignored "-Wtype-limits"
#pragma GCC diagnostic ignored "-Wdiv-by-zero"
#pragma GCC diagnostic ignored "-Warray-bounds"
#ifndef __clang__
#pragma GCC diagnostic ignored "-Woverflow"
#pragma GCC diagnostic ignored "-Wreturn-type"
#pragma GCC diagnostic ignored "-Wstringop-overflow"
#endif

#define UNUSED __attribute__((unused))
#define STATIC static UNUSED
#define WORD(base, offset) (*(pw_word *)((pw_word)(base) + (offset)))
#define BYTE(base, offset) (*(unsigned char *)((pw_word)(base) + (offset)))
#define KEEP(value) __asm__ volatile("" : : "r"(value))
`

// epilogue lets the side unit follow in the same file.
const epilogue = `
#pragma GCC diagnostic pop
#undef UNUSED
#undef STATIC
#undef WORD
#undef BYTE
#undef KEEP
`

// C returns p, which must be in low.Machine, as one translation unit. If it is profiled,
// even its punctuation keeps to the lines of the source.
func C(p *low.Program, profiled bool) string {
	out := &listing{strict: profiled}
	out.WriteString(prologue)
	exported := map[low.Symbol]bool{}
	for _, export := range p.Exports {
		exported[export] = true
	}
	linkage := func(space low.Space, name string) string {
		if exported[low.Symbol{Space: space, Name: name}] {
			return ""
		}
		return "STATIC "
	}
	for _, f := range p.Foreigns {
		fmt.Fprintf(out, "pw_word %s(%s);\n", cName(low.ForeignSpace, f.Name), words(f.Params))
	}
	out.WriteByte('\n')
	noInline := keptFromInlining(p)
	for _, f := range low.Each(p.Funcs) {
		attribute := ""
		if noInline[funcSymbol(f.Name)] {
			attribute = "__attribute__((noinline)) "
		}
		fmt.Fprintf(out, "%s%spw_word %s(%s);\n", linkage(low.FuncSpace, f.Name), attribute, cName(low.FuncSpace, f.Name), words(len(f.Blocks[0].Params)))
	}
	out.WriteByte('\n')
	for _, root := range p.Roots {
		fmt.Fprintf(out, "%spw_word %s;\n", linkage(low.RootSpace, root), cName(low.RootSpace, root))
	}
	symbols := symbols{}
	for _, data := range p.Data {
		symbols[data.Name] = data
		defineData(out, symbols, data)
	}
	if p.Main != "" || p.SideMain {
		defineMain(out, p)
	}
	opaque := opaqueCalls(p)
	// Code with no place in the source comes first, before any #line could claim it.
	for _, placed := range []bool{false, true} {
		for _, f := range low.Each(p.Funcs) {
			if f.Pos.IsValid() == placed {
				out.WriteByte('\n')
				out.print(function(f, symbols, opaque, linkage(low.FuncSpace, f.Name)))
			}
		}
	}
	out.WriteString(epilogue)
	return out.String()
}

// words is the parameter list of a function that takes count of them.
func words(count int) string {
	return parameters(strings.Fields(strings.Repeat("pw_word ", count)))
}

func parameters(declarations []string) string {
	if len(declarations) == 0 {
		return "void"
	}
	return strings.Join(declarations, ", ")
}

func defineData(out *listing, symbols symbols, data *low.Data) {
	name := cName(low.DataSpace, data.Name)
	if len(data.Words) == 0 {
		fmt.Fprintf(out, "STATIC const PW_STRING(%d) %s = {%[1]d, %[3]s};\n", len(data.Text), name, Quote(string(data.Text)))
		return
	}
	var values []string
	for _, word := range data.Words {
		values = append(values, symbols.constant(word))
	}
	fmt.Fprintf(out, "STATIC const pw_word %s[] = {%s};\n", name, strings.Join(values, ", "))
}

func defineMain(out *listing, p *low.Program) {
	roots, flags := "NULL", "0"
	if len(p.Roots) > 0 {
		roots = "pw_roots"
		out.WriteString("\nstatic const pw_root pw_roots[] = {\n")
		for _, root := range p.Roots {
			fmt.Fprintf(out, "    {&%s, 1},\n", cName(low.RootSpace, root))
		}
		out.WriteString("};\n")
	}
	if p.HandWrittenC {
		flags = "PW_HAS_C"
	} else if p.Rooted {
		flags = "PW_ROOTED"
	}
	fmt.Fprintf(out, "\nstatic const pw_program pw_this_program = {%s, %d, %s};\n", roots, len(p.Roots), flags)
	if p.SideMain {
		fmt.Fprintf(out, `
void %s(int (*entry)(int, char **), int argc, char **argv) {
    pw_start(&pw_this_program, entry, argc, argv);
}
`, low.StartSymbol)
		return
	}
	fmt.Fprintf(out, `
static int pw_entry(int argc, char **argv) {
    (void)argc, (void)argv;
    %s();
    return 0;
}

int main(int argc, char **argv) { pw_start(&pw_this_program, pw_entry, argc, argv); }
`, cName(low.FuncSpace, p.Main))
}

// cName is the identifier of a symbol. The prefix keeps it from those of C and its library.
func cName(space low.Space, name string) string {
	if space == low.RuntimeSpace {
		return name
	}
	return low.Symbol{Space: space, Name: name}.LinkName()
}

// Quote returns a C string literal. An octal escape, unlike a hexadecimal one, ends
// after three digits, and an escaped question mark cannot be part of a trigraph.
func Quote(text string) string {
	b := []byte{'"'}
	for _, c := range []byte(text) {
		switch {
		case c == '"' || c == '\\' || c == '?':
			b = append(b, '\\', c)
		case c == '\n':
			b = append(b, `\n`...)
		case c < ' ' || c > '~':
			b = fmt.Appendf(b, `\%03o`, c)
		default:
			b = append(b, c)
		}
	}
	return string(append(b, '"'))
}

// symbols has each piece of data by its name.
type symbols map[string]*low.Data

// constant spells an Int or a Symbol.
func (s symbols) constant(value low.Value) string {
	if n, ok := value.(low.Int); ok {
		if n == math.MinInt64 {
			return "INT64_MIN"
		}
		return fmt.Sprint(n)
	}
	symbol := value.(low.Symbol)
	name := cName(symbol.Space, symbol.Name)
	switch {
	case symbol.Space == low.RootSpace:
		name = "&" + name
	case symbol.Space == low.DataSpace && len(s[symbol.Name].Words) == 0:
		name += ".bytes"
	case symbol.Space == low.DataSpace && s[symbol.Name].Tag != 0:
		return fmt.Sprintf("((pw_word)%s + %d)", name, s[symbol.Name].Tag)
	}
	return "(pw_word)" + name
}

// localNames names the variables of f, by ID: v_x, then v2_x for another x, and t7
// for a temporary.
func localNames(f *low.Func) []string {
	names, taken := make([]string, f.VarCount()), map[string]int{}
	name := func(v *low.Var) {
		taken[v.Name]++
		switch count := taken[v.Name]; {
		case v.Name == "":
			names[v.ID] = fmt.Sprint("t", count)
		case count == 1:
			names[v.ID] = "v_" + low.Mangle(v.Name)
		default:
			names[v.ID] = fmt.Sprint("v", count, "_", low.Mangle(v.Name))
		}
	}
	for _, b := range f.Blocks {
		for _, param := range b.Params {
			name(param)
		}
		for _, instr := range b.Instrs {
			if instr.Dest != nil {
				name(instr.Dest)
			}
		}
	}
	return names
}

// stackCells lists the instructions of f that need room in its frame.
func stackCells(f *low.Func) (cells []*low.Instr) {
	for _, b := range f.Blocks {
		for _, instr := range b.Instrs {
			if instr.Op == low.Stack {
				cells = append(cells, instr)
			}
		}
	}
	return cells
}
