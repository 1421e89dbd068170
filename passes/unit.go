package passes

import (
	"pawns/ir/core"
	"pawns/ir/source"
	"pawns/ir/surface"
)

// Unit is one program on its way through the pipeline.
type Unit struct {
	Root        *source.File
	Loader      source.Loader
	Options     Options
	Diagnostics source.Diagnostics

	Surface *surface.Program
	Core    *core.Program
	analysed
	lowered
	Output string
}
