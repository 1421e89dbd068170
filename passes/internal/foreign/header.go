package foreign

import (
	_ "embed"
	"fmt"
	"slices"
	"strings"

	"pawns/ir/low"
	"pawns/ir/types"
	"pawns/passes/internal/lower"
)

// base is the part of the header that is the same for every program.
//
//go:embed base.h
var base string

// header writes everything under its full name, such as PAWNS_call_size, and
// collects the plain names, which only hand-written C uses.
type header struct {
	*Interface
	layouts *lower.Layouts
	out     strings.Builder
	aliases []alias
}

func (h *header) say(format string, args ...any) { fmt.Fprintf(&h.out, format+"\n", args...) }

// write returns the header. With PAWNS_PROBE it has nothing of the program, so
// that a preprocessed file shows which names C has taken.
func (h *header) write() string {
	h.say("/* Written by pawnsc: a Pawns program as C sees it. */\n#ifndef PAWNS_H\n#define PAWNS_H\n%s\n#ifndef PAWNS_PROBE", base)
	for _, d := range h.types {
		n := h.typeNames[d]
		full := "PAWNS_type_" + n.unique
		if d == types.String {
			h.say("typedef char *%s;", full)
		} else {
			h.say("typedef struct %s *%[1]s;", full)
		}
		h.aliases = append(h.aliases, alias{owner: n, kind: typeAlias, plain: n.plain, full: full, text: "typedef " + full + " " + n.plain + ";"})
	}
	for _, s := range h.states {
		root, full := low.Symbol{Space: low.RootSpace, Name: s.State.Name}.LinkName(), "PAWNS_state_"+s.unique
		h.say("extern PAWNS_word %s;\n#define %s ((%s)&%[1]s)", root, full, h.cType(s.Type))
		text := fmt.Sprintf("static %s const %s PAWNS_UNUSED = %s;", h.cType(s.Type), s.plain, full)
		h.aliases = append(h.aliases, alias{owner: s.name, kind: stateAlias, plain: s.plain, full: full, text: text})
	}
	for _, f := range h.functions {
		if !f.extern {
			h.say("%s;", h.heading("PAWNS_call_"+f.unique, f.signature))
			h.addFunction(f.name, "PAWNS_call_"+f.unique, f.signature)
		}
	}
	for _, d := range h.types {
		h.dataType(d)
	}
	h.helpers()
	h.plainNames()
	h.say("#endif\n#endif")
	return h.out.String()
}

func (h *header) dataType(d *types.DataType) {
	cons := constructors(d)
	if len(cons) == 0 {
		return
	}
	n := h.typeNames[d]
	index := "PAWNS_index_" + n.unique
	h.say("\nPAWNS_INLINE int %s(PAWNS_word PAWNS_1) {", index)
	// Constants go first: no test of a tag may see one.
	byKind := slices.Clone(cons)
	slices.SortStableFunc(byKind, func(a, b *types.Constructor) int { return min(len(a.Fields), 1) - min(len(b.Fields), 1) })
	for _, con := range byKind[:len(cons)-1] {
		h.say("    if (%s) return %d;", h.test(con), con.Index)
	}
	h.say("    return %d;\n}", byKind[len(cons)-1].Index)
	h.macro(n, "switch_%s", []string{"PAWNS_0"}, subject+" switch ("+index+"(PAWNS_subject)) {{")
	h.macro(n, "free_%s", []string{"PAWNS_0"}, "GC_FREE(PAWNS_0)")
	for _, con := range cons {
		h.constructor(con)
		h.patterns(con, index)
	}
}

// subject opens the block of a switch or an if, which end_switch or end_if closes.
const subject = "{ PAWNS_word PAWNS_subject = (PAWNS_word)(PAWNS_0);"

func (h *header) test(con *types.Constructor) string {
	layout := h.layouts.Of(con)
	if len(con.Fields) == 0 {
		return fmt.Sprint("PAWNS_1 == ", layout.Number)
	}
	test := fmt.Sprint("PAWNS_1 % 8 == ", layout.Tag())
	if layout.Numbered {
		test += fmt.Sprintf(" && *PAWNS_AT(PAWNS_1, -%d) == %d", layout.Tag(), layout.Number)
	}
	return test
}

func (h *header) constructor(con *types.Constructor) {
	n, layout, s := h.conNames[con], h.layouts.Of(con), signature{result: con.Owner.Of()}
	var words []string
	if layout.Numbered {
		words = append(words, fmt.Sprint(layout.Number))
	}
	for i, field := range con.Fields {
		if types.Is(field, types.Unit) {
			field = types.Int.Of() // so that it keeps its place among the arguments
		}
		s.params, words = append(s.params, field), append(words, word(numbered(i), field))
	}
	full := "PAWNS_new_" + n.unique
	h.say("PAWNS_INLINE %s {", h.heading(full, s))
	value := fmt.Sprint(layout.Number)
	if len(words) > 0 {
		h.say("    PAWNS_word PAWNS_cell = pw_allocate(%d);", len(words))
		for i, word := range words {
			h.say("    *PAWNS_AT(PAWNS_cell, %d) = %s;", i*low.WordSize, word)
		}
		value = fmt.Sprintf("(PAWNS_cell + %d)", layout.Tag())
	}
	h.say("    return (%s)%s;\n}", h.cType(s.result), value)
	h.addFunction(n, full, s)
}

// patterns writes the macros that test for con, and bind its fields or their addresses.
func (h *header) patterns(con *types.Constructor, index string) {
	var params []string
	var values, addresses string
	for i, field := range con.Fields {
		at := fmt.Sprintf("PAWNS_AT(PAWNS_subject, %d)", h.layouts.Of(con).Offset(i))
		params = append(params, numbered(i))
		values += fmt.Sprintf(" PAWNS_UNUSED %s %s = (%[1]s)*%[3]s;", h.cType(field), numbered(i), at)
		addresses += fmt.Sprintf(" PAWNS_UNUSED %s *%s = (%[1]s *)%[3]s;", h.cType(field), numbered(i), at)
	}
	n, test := h.conNames[con], fmt.Sprintf("if (%s(PAWNS_subject) == %d) {", index, con.Index)
	for _, form := range [][2]string{{"%s", values}, {"%s_ptr", addresses}} {
		suffix, bindings := form[0], form[1]
		h.macro(n, "case_"+suffix, params, fmt.Sprintf("break; } case %d: {%s", con.Index, bindings))
		h.macro(n, "if_"+suffix, append([]string{"PAWNS_0"}, params...), subject+" "+test+bindings)
		h.macro(n, "else_if_"+suffix, params, "} else "+test+bindings)
	}
}

// helpers are the functions that the original compiler's header has, and the prelude has not.
func (h *header) helpers() {
	last := func(plain string) *name { return &name{plain: plain, rank: 3} }
	integer, anything := types.Int.Of(), &types.Var{}
	h.addFunction(last("apply"), "PAWNS_apply", signature{[]types.Type{&types.Arrow{}, anything}, anything})
	for _, op := range [][2]string{{"plus", "+"}, {"minus", "-"}, {"times", "*"}, {"divide", "/"}} {
		s := signature{[]types.Type{integer, integer}, integer}
		h.say("PAWNS_INLINE %s { return PAWNS_1 %s PAWNS_2; }", h.heading("PAWNS_"+op[0], s), op[1])
		h.addFunction(last(op[0]), "PAWNS_"+op[0], s)
	}
}
