package convert

import (
	"strings"

	"pawns/ir/source"
	"pawns/ir/surface"
	"pawns/passes/internal/notation/paper"
	"pawns/passes/internal/read"
)

func (c *converter) imports() {
	for _, i := range c.module.Imports {
		module := &i.Module
		if i.File == nil {
			c.Guesses = append(c.Guesses, &source.Diagnostic{
				Pos: module.Pos, Code: source.Import, Message: "cannot import `" + module.Text + "`, so cannot tell which names are its constructors",
				Help: "give its folder with -I; without -w, fmt prints its best guess",
			})
			c.note(module.Pos, "module `%s` cannot be imported, so its names are taken to be functions and variables; check for constructors among them", module.Text)
		}
		module.Text = strings.TrimSuffix(strings.TrimSuffix(strings.TrimPrefix(module.Text, "./"), ".pns"), ".pawns")
		if !paper.IsVariable(module.Text) {
			c.refuse(module.Pos, "the paper notation imports a module by a plain name, which `"+module.Text+"` is not",
				"give the file such a name, and its folder with -I")
		}
		var names []surface.Name
		for _, item := range i.Names {
			for _, listed := range c.listed(item) {
				names = append(names, surface.Name{Span: item.Span, Text: listed.Name})
			}
		}
		i.Names = names
	}
}

func (c *converter) exports() {
	var exports []*surface.Export
	for _, e := range c.module.Exports {
		for _, listed := range c.listed(e.Name) {
			exports = append(exports, &surface.Export{Name: surface.Name{Span: e.Name.Span, Text: listed.Name}, Open: e.Open && listed.IsData})
		}
	}
	c.module.Exports = exports
}

// listed returns what an item of an import or export list names: one atom may be a function and a type.
func (c *converter) listed(item surface.Name) (all []read.Listed) {
	found := c.Listed[item.Pos.Offset]
	if found == nil {
		found = []read.Listed{{Name: item.Text}}
	}
	for _, listed := range found {
		if !paper.IsVariable(listed.Name) && (!paper.IsConstructor(listed.Name) || listed.Name == item.Text) {
			c.refuse(item.Pos, "another module knows this as `"+item.Text+"`, which "+unspeakable, renameFirst)
		}
		if len(all) == 0 || all[0].Name != listed.Name {
			all = append(all, listed)
		}
	}
	return all
}
