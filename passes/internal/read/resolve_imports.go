package read

// resolve-imports finds and parses every module that the root needs, each once:
//
//	import shapes          module prelude
//	import units     =>    module units      -- which shapes imports too
//	main () = ...          module shapes
//	                       module main
//
// Each module comes after those that it imports. An import that fails keeps a nil File.

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"pawns/ir/source"
	"pawns/ir/surface"
)

// ResolveImports adds the imported modules to a program of the prelude and the root.
func ResolveImports(p *surface.Program, loader source.Loader, diagnostics *source.Diagnostics) {
	prelude, root := p.Modules[0], p.Modules[1]
	l := linker{loader: loader, diagnostics: diagnostics, seen: map[*source.File]bool{prelude.File: true}}
	l.visit(root)
	p.Modules = append(p.Modules[:1], l.finished...)
}

type linker struct {
	loader      source.Loader
	diagnostics *source.Diagnostics
	seen        map[*source.File]bool
	chain       []*surface.Import // those that led from the root to the module at hand
	finished    []*surface.Module
}

func (l *linker) visit(m *surface.Module) {
	l.seen[m.File] = true
	for _, i := range m.Imports {
		l.chain = append(l.chain, i)
		if i.File = l.find(i); i.File != nil && !l.seen[i.File] {
			l.visit(parseModule(i.File, l.diagnostics))
		}
		l.chain = l.chain[:len(l.chain)-1]
	}
	l.finished = append(l.finished, m)
}

// find returns the file that the last import of the chain names, or reports why it cannot be had.
func (l *linker) find(i *surface.Import) *source.File {
	name := i.Module
	file, err := l.loader.Module(name.Text, name.Pos.File)
	if err != nil {
		d := l.diagnostics.Add(name.Pos, source.Import, "", fmt.Sprintf("cannot import `%s`", name.Text))
		if tooLarge, ok := errors.AsType[*source.Error](err); ok {
			d.Code = tooLarge.Code
		}
		d.Notes = append([]source.Note{{Text: err.Error()}}, importNotes(l.chain[:len(l.chain)-1])...)
		return nil
	}
	start := slices.IndexFunc(l.chain, func(link *surface.Import) bool { return link.Module.Pos.File == file })
	if start < 0 {
		return file
	}
	names := []string{name.Text}
	for _, link := range l.chain[start:] {
		names = append(names, link.Module.Text)
	}
	d := l.diagnostics.Add(name.Pos, source.Import, "", "the imports form a cycle: "+strings.Join(names, " -> "))
	d.Notes = importNotes(l.chain[start : len(l.chain)-1])
	d.Help = "move what the modules need from each other into one that imports none of them"
	return nil
}

func importNotes(chain []*surface.Import) (notes []source.Note) {
	for _, link := range chain {
		notes = append(notes, source.Note{Pos: link.Module.Pos, Text: fmt.Sprintf("`%s` is imported here", link.Module.Text)})
	}
	return notes
}
