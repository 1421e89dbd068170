package foreign

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"pawns/ir/source"
	"pawns/ir/types"
)

// alias is a claim to a plain name.
type alias struct {
	owner       *name
	kind        aliasKind
	plain, full string
	text        string // declares plain
	lost        bool   // a better claim has the name
}

type aliasKind int

// Macros go last, so that none can rewrite a declaration.
const (
	typeAlias aliasKind = iota
	stateAlias
	functionAlias
	macroAlias
)

func (h *header) addFunction(n *name, full string, s signature) {
	var args []string
	for i, t := range s.params {
		if !types.Is(t, types.Unit) {
			args = append(args, numbered(i))
		}
	}
	call := full + "(" + strings.Join(args, ", ") + ")"
	if !types.Is(s.result, types.Unit) {
		call = "return " + call
	}
	text := fmt.Sprintf("PAWNS_INLINE %s { %s; }", h.heading(n.plain, s), call)
	h.aliases = append(h.aliases, alias{owner: n, kind: functionAlias, plain: n.plain, full: full, text: text})
}

// macro defines one whose name is format applied to that of n.
func (h *header) macro(n *name, format string, params []string, text string) {
	// The 0 or 1 tells case_a_ptr, for the constructor a, from case_a_ptr for a_ptr.
	plain, full := fmt.Sprintf(format, n.plain), fmt.Sprintf("PAWNS%d_"+format, strings.Count(format, "_ptr"), n.unique)
	h.say("#define %s(%s) %s", full, strings.Join(params, ", "), text)
	h.aliases = append(h.aliases, alias{owner: n, kind: macroAlias, plain: plain, full: full, text: forward(plain, full)})
}

func forward(plain, full string) string {
	return fmt.Sprintf("#define %s(...) %s(__VA_ARGS__)", plain, full)
}

// plainNames gives each name to its best claim, unless C has it: PAWNS_HIDE_name
// says so. A type can share its name with a function, which is then a macro.
func (h *header) plainNames() {
	slices.SortStableFunc(h.aliases, func(a, b alias) int { return cmp.Or(a.owner.rank-b.owner.rank, int(a.kind-b.kind)) })
	winners := map[string][]*alias{}
	for i := range h.aliases {
		a := &h.aliases[i]
		rivals := winners[a.plain]
		shares := len(rivals) == 1 && min(a.kind, rivals[0].kind) == typeAlias && max(a.kind, rivals[0].kind) == functionAlias
		if a.lost = len(rivals) > 0 && !shares; !a.lost {
			winners[a.plain] = append(rivals, a)
		}
	}
	h.say("\n/* Unless pawnsc has looked at the file, C's library is taken to need these names. */\n#ifndef PAWNS_PROBED")
	for _, plain := range strings.Fields(library) {
		if winners[plain] != nil {
			h.say("#define PAWNS_HIDE_%s 1", plain)
		}
	}
	h.say("#endif\n")
	for kind := range macroAlias + 1 {
		for _, a := range h.aliases {
			if a.lost || a.kind != kind {
				continue
			}
			if a.kind == functionAlias && len(winners[a.plain]) > 1 {
				a.text = forward(a.plain, a.full)
			}
			h.say("%s", unlessHidden(a.plain, a.text))
		}
	}
}

func unlessHidden(plain, text string) string {
	return fmt.Sprintf("#if !defined PAWNS_HIDE_%s && !defined %[1]s\n%s\n#endif", plain, text)
}

// within returns the directives around a body from file that give the names of
// its own module back to it, where another module has won them.
func (h *header) within(file *source.File) (before, after string) {
	own := map[string]bool{}
	for _, a := range h.aliases {
		if a.owner.file != file {
			continue
		}
		if a.lost && !own[a.plain] {
			text := "#define " + a.plain + " " + a.full
			if a.kind >= functionAlias {
				text = forward(a.plain, a.full)
			}
			before += fmt.Sprintf("#pragma push_macro(%q)\n#undef %[1]s\n%s\n", a.plain, unlessHidden(a.plain, text))
			after += fmt.Sprintf("#pragma pop_macro(%q)\n", a.plain)
		}
		own[a.plain] = true
	}
	return before, after
}
