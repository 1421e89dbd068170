package driver

import (
	"pawns/driver/internal/report"
	"pawns/driver/internal/sharingdump"
	"pawns/ir/source"
	"pawns/passes"
)

// DumpFormat is the form in which dumps are written.
type DumpFormat string

// The formats, named as --dump-format names them.
const (
	DumpText DumpFormat = "text"
	DumpJSON DumpFormat = "json" // one object on one line for a compilation: see docs/dumps.md
	// DumpSource shows the dump after sharing on the user's source. Any other dump is text.
	DumpSource DumpFormat = "source"
)

// documentVersion changes only if a field goes or changes its meaning.
const documentVersion = 1

type document struct {
	Version     int             `json:"version"`
	File        string          `json:"file"`
	Dumps       []dump          `json:"dumps"`
	Diagnostics []report.Object `json:"diagnostics"`
}

// dump is the program at one point of the pipeline.
type dump struct {
	Pass      string                 `json:"pass"`
	When      string                 `json:"when"`
	Skipped   bool                   `json:"skipped,omitempty"`
	IR        passes.Family          `json:"ir"`
	Text      string                 `json:"text"`
	Domain    string                 `json:"domain,omitempty"`
	Functions []sharingdump.Function `json:"functions,omitzero"`
}

func (d *dumper) aliasSets() []sharingdump.Function {
	return sharingdump.Of(d.unit.Core, d.unit.Sharing(), d.filter())
}

// writeDocument writes the dumps that were held for JSON, even if no pass got as far as making one.
func (d *dumper) writeDocument(diagnostics []*source.Diagnostic) {
	if d.DumpFormat != DumpJSON || d.Dumps == nil || len(d.DumpBefore)+len(d.DumpAfter) == 0 {
		return
	}
	whole := document{documentVersion, d.unit.Root.Name, append([]dump{}, d.held...), []report.Object{}}
	for _, diagnostic := range diagnostics {
		whole.Diagnostics = append(whole.Diagnostics, report.ObjectOf(diagnostic))
	}
	d.err = report.WriteLine(d.Dumps, whole)
}
