package emit

import (
	"fmt"
	"slices"
	"strings"

	"pawns/ir/low"
)

// Hand-written C comes last in the unit, so that neither its headers nor its
// macros reach the generated code.
const foreignPrologue = `
#undef UNUSED
#undef STATIC
#undef WORD
#undef BYTE
#undef KEEP
#undef linux
#undef unix
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
`

// linkName binds a declaration to a symbol of a C file. The name itself is not
// declared, so it cannot clash with a type that the C compiler has in mind for it.
const linkName = `#define QUOTE(text) #text
#define LINK_NAME(prefix, name) __asm__(QUOTE(prefix) name)
`

func declareForeigns(out *listing, foreigns []*low.Foreign) {
	if slices.ContainsFunc(foreigns, func(f *low.Foreign) bool { return f.Extern != "" }) {
		out.WriteString(linkName)
	}
	for _, f := range foreigns {
		if f.Extern != "" {
			fmt.Fprintf(out, "extern %s LINK_NAME(__USER_LABEL_PREFIX__, %s);\n", foreignHeader(f, false), quote(f.Extern))
		} else {
			fmt.Fprintf(out, "STATIC %s;\n", foreignHeader(f, false))
		}
	}
}

func defineForeigns(out *listing, foreigns []*low.Foreign) {
	prologue := foreignPrologue
	for _, f := range foreigns {
		if f.Extern == "" {
			out.WriteString(prologue + "\n")
			prologue, out.file = "", nil
			out.print([]line{
				{text: "static " + foreignHeader(f, true) + " {", pos: f.Pos},
				{text: " " + f.Code, pos: f.Pos},
				{text: "}"},
			})
		}
	}
}

func foreignHeader(f *low.Foreign, named bool) string {
	params := make([]string, len(f.Params))
	for i, name := range f.Params {
		params[i] = "intptr_t"
		if !named {
			continue
		}
		if !isIdentifier(name) {
			name = fmt.Sprint("pw_parameter", i+1)
		}
		params[i] += " " + name + " __attribute__((unused))"
	}
	result := "intptr_t"
	if f.Void {
		result = "void"
	}
	return fmt.Sprintf("%s %s(%s)", result, cName(low.ForeignSpace, f.Name), parameters(params))
}

// isIdentifier reports whether C code could use a parameter by this name.
func isIdentifier(name string) bool {
	const reserved = `_ asm auto bool break case char const continue default do double else enum extern
		false float for goto if inline int intptr_t long register restrict return short signed sizeof
		static struct switch true typedef typeof union unsigned void volatile while`
	return name != "" && !slices.Contains(strings.Fields(reserved), name) &&
		!slices.ContainsFunc([]byte(name), func(c byte) bool { return c != '_' && !isAlphanumeric(c) })
}
