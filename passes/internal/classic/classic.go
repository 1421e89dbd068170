// Package classic reads the notation of the original compiler: Prolog terms.
package classic

import (
	"pawns/ir/source"
	"pawns/ir/surface"
)

// Parse reads a module.
func Parse(name string, file *source.File, diagnostics *source.Diagnostics) *surface.Module {
	diagnostics.Add(file.At(0), source.Syntax, "", "the classic notation cannot be read yet")
	return &surface.Module{Name: name, File: file}
}
