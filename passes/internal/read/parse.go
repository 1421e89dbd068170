// Package read takes a program from text to one module in which every name is
// known and means one thing.
package read

import (
	"path/filepath"
	"strings"

	"pawns/ir/source"
	"pawns/ir/surface"
	"pawns/passes/internal/classic"
	"pawns/passes/internal/paper"
)

// Parse reads the prelude and the root file, each into a module.
func Parse(root, prelude *source.File, diagnostics *source.Diagnostics) *surface.Program {
	program := &surface.Program{}
	for _, file := range []*source.File{prelude, root} {
		name := strings.TrimSuffix(filepath.Base(file.Name), filepath.Ext(file.Name))
		program.Modules = append(program.Modules, parseModule(name, file, diagnostics))
	}
	return program
}

// parseModule settles the notation of a file, and reads it.
func parseModule(name string, file *source.File, diagnostics *source.Diagnostics) *surface.Module {
	if !file.NotationGiven && classic.Recognises(file) {
		file.Notation = source.Classic
	}
	if file.Notation == source.Classic {
		return classic.Parse(name, file, diagnostics)
	}
	return paper.Parse(name, file, diagnostics)
}
