package convert

// A name that the paper notation cannot spell gains a prime. No classic name has one, so it is new.

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"pawns/ir/source"
	"pawns/ir/surface"
	"pawns/passes/internal/notation/paper"
)

const (
	unspeakable = "is no name in the paper notation"
	renameFirst = "rename it in the classic files first"
	renameInC   = "rename it here and in the C code first"
)

func lowerName(name string) string { return respelt(name, paper.IsVariable, "_") }
func upperName(name string) string { return respelt(name, paper.IsConstructor, "U") }

func respelt(name string, isValid func(string) bool, initial string) string {
	if name == "_" || name == "()" || isValid(name) {
		return name
	}
	var ascii strings.Builder
	for _, r := range name {
		if r > unicode.MaxASCII {
			fmt.Fprintf(&ascii, "u%04x", r)
		} else {
			ascii.WriteRune(r)
		}
	}
	if name = ascii.String() + "'"; !isValid(name) {
		return initial + name
	}
	return name
}

// inSignature respells the words that start a clause.
func inSignature(name string) string {
	if slices.Contains([]string{"implicit", "sharing", "pre", "post", "deriving"}, name) {
		return name + "'"
	}
	return name
}

func typeVariable(name string) string { return inSignature(lowerName(name)) }

func parameters(params []*surface.Param, respell func(string) string) {
	for _, p := range params {
		p.Name.Text = respell(p.Name.Text)
	}
}

// define respells the name of a function or state variable, unless C knows it by that name.
func (c *converter) define(name *surface.Name, isExtern bool) {
	old := name.Text
	if name.Text = lowerName(old); name.Text == old {
		return
	}
	c.Renamed[old] = name.Text
	if isExtern {
		c.refuse(name.Pos, "C code defines `"+old+"`, which "+unspeakable, renameInC)
	}
	c.announce(name.Pos, old, name.Text, unspeakable)
}

// uncoverBuiltins renames each constructor of the module that hides a built-in one which is used too.
// It gains its arity, as in Left'0: a classic importer finds it by that.
func (c *converter) uncoverBuiltins() {
	hidden := map[string]bool{}
	for _, use := range c.Constructors {
		if _, hasSugar := sugarArity(use.Name); use.Hidden && use.Builtin && !hasSugar {
			hidden[use.Name] = true
		}
	}
	renamed := map[string]string{}
	for _, d := range c.module.Datas {
		for _, own := range d.Constructors {
			if name := c.Constructors[own.Name.Pos.Offset].Name; hidden[name] {
				renamed[name] = fmt.Sprintf("%s'%d", name, len(own.Fields))
				c.announce(own.Name.Pos, source.Recase(name, unicode.ToLower), renamed[name], "would hide the built-in constructor")
			}
		}
	}
	for at, use := range c.Constructors {
		if name := renamed[use.Name]; name != "" {
			if use.Hidden = false; !use.Builtin {
				use.Name = name
			}
			c.Constructors[at] = use
		}
	}
}

// sugarArity tells the built-in constructors that can be written without their names.
func sugarArity(constructor string) (arity int, hasSugar bool) {
	arity, hasSugar = map[string]int{"()": 0, "Nil": 0, "Cons": 2, "Pair": 2}[constructor]
	return arity, hasSugar
}

// announce says that a top-level name changes, or refuses if an as_C body uses it.
func (c *converter) announce(at source.Pos, old, name, reason string) {
	if slices.ContainsFunc(c.module.Funcs, func(f *surface.Func) bool { return mentions(f, old) }) {
		c.refuse(at, "C code uses `"+old+"`, which "+reason, renameInC)
	}
	c.note(at, "`%s` %s, and becomes `%s`; other files that use it must follow", old, reason, name)
}
