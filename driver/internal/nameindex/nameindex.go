// Package nameindex checks a program, and keeps what each name in one of its files
// stands for: where it is defined, its type, and what it may share with.
//
// The passes change their trees in place and drop what has errors, so this package
// watches them through rows of its own in the pipeline.
package nameindex

import (
	"cmp"
	"slices"

	"pawns/driver"
	"pawns/ir/source"
	"pawns/ir/surface"
	"pawns/ir/types"
	"pawns/passes"
)

// Index is the names of one file.
type Index struct {
	File *source.File

	unit        *passes.Unit
	analysed    bool
	modules     []*surface.Module // as parsed
	outline     []Symbol
	globals     globals
	occurrences []*Occurrence // in order, once the check is over
}

// Occurrence is a name in the text.
type Occurrence struct {
	surface.Span
	global *global
	local  *local
	module *source.File

	host     *surface.Func // whose definition it is in, if any
	binds    bool
	instance func() types.Type // for the use of a local, reads where typecheck leaves its type
	typ      types.Type        // of a local; nil if an error has hidden it
}

// Check is [driver.Compiler.Check], and also indexes the root, or else the module
// of it that has the name focus. There is an index whatever the error.
func Check(options driver.Options, root *source.File, focus string) (*Index, *driver.Result, error) {
	x := &Index{File: root}
	var written []surface.Decl
	compiler := driver.New(options)
	watch := func(pass string, observe func(*passes.Unit)) {
		at := slices.IndexFunc(compiler.Pipeline, func(p passes.Pass) bool { return p.Name == pass })
		row := compiler.Pipeline[at]
		compiler.Pipeline = slices.Insert(compiler.Pipeline, at+1, passes.Pass{
			Name: "index-after-" + pass, Stage: row.Stage, In: row.Out, Out: row.Out,
			Run: func(u *passes.Unit) error { observe(u); return nil },
		})
	}
	watch("resolve-imports", func(u *passes.Unit) { written = x.keepParsed(u.Surface, focus) })
	watch("expand-renaming", func(u *passes.Unit) { x.globals.collect(u.Surface) })
	watch("resolve-names", func(u *passes.Unit) {
		x.globals.settleNames(u.Surface.Modules[0])
		x.findOccurrences(written)
	})
	watch("typecheck", func(u *passes.Unit) {
		x.globals.settleTypes(u.Surface)
		x.settleLocalTypes()
	})
	watch("sharing", func(*passes.Unit) { x.analysed = true })
	result, err := compiler.Check(root)
	x.unit = result.Unit
	slices.SortStableFunc(x.occurrences, func(a, b *Occurrence) int { return cmp.Compare(a.Pos.Offset, b.Pos.Offset) })
	return x, result, err
}

// keepParsed returns the declarations of the file in focus, before a renaming adds copies.
func (x *Index) keepParsed(p *surface.Program, focus string) (written []surface.Decl) {
	for _, m := range p.Modules {
		parsed := *m
		x.modules = append(x.modules, &parsed)
		if m.File.Name == focus {
			x.File = m.File
		}
	}
	m := x.module()
	x.outline = outline(m)
	for _, d := range m.Decls() {
		if f, ok := d.(*surface.Func); ok {
			d = &definition{f, f.Body}
		}
		written = append(written, d)
	}
	return written
}

// definition keeps hold of a body that an error may drop from its function.
type definition struct {
	*surface.Func
	body *surface.Block
}

func (x *Index) module() *surface.Module {
	return x.modules[slices.IndexFunc(x.modules, func(m *surface.Module) bool { return m.File == x.File })]
}

// At returns the name at or just before a byte offset, or nil.
func (x *Index) At(offset int) *Occurrence {
	next, _ := slices.BinarySearchFunc(x.occurrences, offset+1, func(o *Occurrence, at int) int { return cmp.Compare(o.Pos.Offset, at) })
	if next == 0 || offset > x.occurrences[next-1].End {
		return nil
	}
	return x.occurrences[next-1]
}

// Definitions returns where a name is defined: nowhere if it is built in, and in
// several places if each branch of a case binds it.
func (o *Occurrence) Definitions() (sites []surface.Span) {
	switch {
	case o.module != nil:
		return []surface.Span{{Pos: o.module.At(0)}}
	case o.local != nil:
		return o.local.sites
	case o.global.site.Pos.IsValid():
		return []surface.Span{o.global.site}
	}
	return nil
}
