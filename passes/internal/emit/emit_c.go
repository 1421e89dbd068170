// Package emit spells Low as the text of another language. It decides nothing.
package emit

// emit-c gives each instruction of Low a statement of C:
//
//	%1 = add %x.0, 1    =>    pw_word t1 = v_x + 1;
//	return %1                 return t1;

import (
	"fmt"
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

// C returns p, which must be in low.Machine, as one translation unit.
func C(p *low.Program) string {
	out := &listing{}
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
	// Code with no place in the source comes first, before any #line could claim it.
	for _, placed := range []bool{false, true} {
		for _, f := range low.Each(p.Funcs) {
			if f.Pos.IsValid() == placed {
				out.WriteByte('\n')
				out.print(function(f, symbols, linkage(low.FuncSpace, f.Name)))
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
