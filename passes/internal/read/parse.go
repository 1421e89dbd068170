// Package read takes a program from text to one module in which every name is
// known and means one thing.
package read

import (
	"path/filepath"
	"strings"

	"pawns/ir/source"
	"pawns/ir/surface"
	"pawns/passes/internal/paper"
)

// Parse reads the prelude and the root file, each into a module.
func Parse(root, prelude *source.File, diagnostics *source.Diagnostics) *surface.Program {
	program := &surface.Program{}
	for _, file := range []*source.File{prelude, root} {
		name := strings.TrimSuffix(filepath.Base(file.Name), filepath.Ext(file.Name))
		program.Modules = append(program.Modules, paper.Parse(name, file, diagnostics))
	}
	return program
}
