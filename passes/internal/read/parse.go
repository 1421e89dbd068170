// Package read takes a program from text to one module in which every name is
// known and means one thing.
package read

import (
	"path/filepath"
	"strings"

	"pawns/ir/source"
	"pawns/ir/surface"
	"pawns/passes/internal/notation/classic"
	"pawns/passes/internal/notation/paper"
)

// Parse reads the prelude and the root file, each into a module.
func Parse(root, prelude *source.File, diagnostics *source.Diagnostics) *surface.Program {
	return &surface.Program{Modules: []*surface.Module{parseModule(prelude, diagnostics), parseModule(root, diagnostics)}}
}

// parseModule settles the notation of a file, and reads it.
func parseModule(file *source.File, diagnostics *source.Diagnostics) *surface.Module {
	name := strings.TrimSuffix(filepath.Base(file.Name), filepath.Ext(file.Name))
	if fault := file.CheckText(); fault != nil {
		diagnostics.Add(fault.Pos, fault.Code, "", fault.Message)
		return &surface.Module{Name: name, File: file}
	}
	if !file.NotationGiven && classic.Recognises(file) {
		file.Notation = source.Classic
	}
	if file.Notation == source.Classic {
		return classic.Parse(name, file, diagnostics)
	}
	return paper.Parse(name, file, diagnostics)
}
