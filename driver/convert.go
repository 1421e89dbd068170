package driver

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"

	"pawns/driver/internal/report"
	"pawns/ir/source"
	"pawns/ir/surface"
	"pawns/passes"
)

// ToPaper returns files in the paper notation and the standard layout. It reads the modules
// that a classic file imports, since they say which of its names are constructors.
//
// The files are converted together: each is then checked with the new versions of the others,
// and must get the verdicts that it got before. If not, or if one does not parse, the error is
// [ErrRejected] and the diagnostics say where.
func (c *Compiler) ToPaper(files ...*source.File) ([]passes.Conversion, []*source.Diagnostic, error) {
	var conversions []passes.Conversion
	var diagnostics []*source.Diagnostic
	replaced := replacements{}
	for _, file := range files {
		conversion, found, err := c.convert(file)
		if err != nil && !errors.Is(err, ErrRejected) {
			return nil, nil, err
		}
		conversions, diagnostics = append(conversions, conversion), append(diagnostics, found...)
		if file.Notation == source.Classic {
			replaced[file.Name] = source.NewFile(file.Name, conversion.Text)
		}
	}
	for i, file := range files {
		if len(diagnostics) > 0 || len(replaced) == 0 {
			break
		}
		changed, err := c.changedVerdicts(file, conversions[i], replaced)
		if err != nil {
			return nil, nil, err
		}
		diagnostics = changed
	}
	if len(diagnostics) > 0 {
		return nil, diagnostics, ErrRejected
	}
	return conversions, nil, nil
}

func (c *Compiler) convert(file *source.File) (conversion passes.Conversion, diagnostics []*source.Diagnostic, err error) {
	if conversion.Text, diagnostics, err = Format(file); !errors.Is(err, ErrClassic) {
		return conversion, diagnostics, err
	}
	read, err := New(Options{ImportPath: c.ImportPath}).run(file, 2)
	if err != nil && !errors.Is(err, ErrRejected) {
		return conversion, nil, err
	}
	unit := read.Unit
	unit.Diagnostics.List = slices.DeleteFunc(unit.Diagnostics.List, func(d *source.Diagnostic) bool { return d.Code == source.Import })
	if !unit.Diagnostics.HasErrors() {
		err = formatting(func() (err error) {
			conversion, err = passes.ToPaper(unit)
			return err
		})
	}
	if unit.Diagnostics.HasErrors() {
		return conversion, report.Arrange(unit.Diagnostics.List), ErrRejected
	}
	return conversion, nil, err
}

// replacements is the new versions of files, by name.
type replacements map[string]*source.File

// replacing is a loader that gives the new version of a file that has one.
type replacing struct {
	source.Loader
	replacements
}

func (r replacing) Module(name string, importer *source.File) (*source.File, error) {
	file, err := r.Loader.Module(name, importer)
	if err != nil || file.Bundled {
		return file, err
	}
	found, _ := os.Stat(file.Name)
	for name, replacement := range r.replacements {
		if info, err := os.Stat(name); err == nil && found != nil && os.SameFile(info, found) {
			return replacement, nil
		}
	}
	return file, nil
}

// verdict is something that a conversion must keep about a function.
type verdict struct{ function, what string }

// verdicts checks a program. Beside the codes of its diagnostics it gives the uses of predefined
// functions, as an export_imp definition means those only if no classic importer has the name.
func (c *Compiler) verdicts(root *source.File, replaced replacements) (map[verdict]source.Note, error) {
	verdicts := map[verdict]source.Note{}
	step := func(run func(*passes.Unit)) passes.Pass {
		return passes.Pass{Name: "fmt", Stage: passes.Read, Run: func(u *passes.Unit) error { run(u); return nil }}
	}
	checker := New(Options{ImportPath: c.ImportPath})
	resolved := 1 + slices.IndexFunc(checker.Pipeline, func(p passes.Pass) bool { return p.Name == "resolve-names" })
	checker.Pipeline = slices.Insert(checker.Pipeline, resolved, step(func(u *passes.Unit) { notePredefined(u.Surface.Modules[0], verdicts) }))
	checker.Pipeline = slices.Insert(checker.Pipeline, 0, step(func(u *passes.Unit) { u.Loader = replacing{u.Loader, replaced} }))
	result, err := checker.Check(root)
	if err != nil && !errors.Is(err, ErrRejected) {
		return nil, err
	}
	for _, d := range slices.Backward(result.Diagnostics) {
		verdicts[verdict{d.Function, "the diagnostic `" + string(d.Code) + "`"}] = source.Note{Pos: d.Pos, Text: d.Message}
	}
	return verdicts, nil
}

func notePredefined(m *surface.Module, verdicts map[verdict]source.Note) {
	predefined := map[string]string{}
	for _, f := range m.Funcs {
		if f.Pos.IsBundled() && f.Source != "apply" { // A converted module has its own apply.
			predefined[f.Name.Text] = f.Source
		}
	}
	for _, f := range m.Funcs {
		surface.RewriteDecl(f, func(n *surface.Global) surface.Expr {
			if name := predefined[n.Name]; name != "" && !f.Pos.IsBundled() {
				verdicts[verdict{f.Source, "a use of the predefined `" + name + "`"}] = source.Note{Pos: n.Pos, Text: "an importer may supply this name"}
			}
			return n
		})
	}
}

// changedVerdicts reports each verdict that the program at file would gain or lose.
func (c *Compiler) changedVerdicts(file *source.File, conversion passes.Conversion, replaced replacements) (changed []*source.Diagnostic, err error) {
	before, err := c.verdicts(file, nil)
	if err != nil {
		return nil, err
	}
	for old, name := range conversion.Renamed {
		for v, note := range maps.Clone(before) {
			if v.function == old {
				delete(before, v)
				before[verdict{name, v.what}] = note
			}
		}
	}
	after, err := c.verdicts(cmp.Or(replaced[file.Name], file), replaced)
	if err != nil {
		return nil, err
	}
	compare := func(these, those map[verdict]source.Note, verb string) {
		for v, note := range these {
			if _, kept := those[v]; kept {
				continue
			}
			subject := "the program"
			if v.function != "" {
				subject = "`" + v.function + "`"
			}
			changed = append(changed, &source.Diagnostic{
				Pos: c.definitionOf(v.function, file), Code: source.Syntax, Function: v.function,
				Message: fmt.Sprintf("cannot convert: %s would %s %s", subject, verb, v.what),
				Notes:   []source.Note{{Text: note.Text}},
				Help:    "only in the classic notation can two modules declare one type, or a module use its importer's names",
			})
		}
	}
	compare(after, before, "gain")
	compare(before, after, "lose")
	slices.SortFunc(changed, func(a, b *source.Diagnostic) int { return strings.Compare(a.Message, b.Message) })
	return report.Arrange(changed), nil
}

// definitionOf returns where a function of the program at root is defined, or else the start of root.
func (c *Compiler) definitionOf(function string, root *source.File) source.Pos {
	read, _ := New(Options{ImportPath: c.ImportPath}).run(root, 2)
	for _, m := range slices.Backward(read.Unit.Surface.Modules) {
		if i := slices.IndexFunc(m.Funcs, func(f *surface.Func) bool { return f.Source == function }); i >= 0 {
			return m.Funcs[i].Pos
		}
	}
	return root.At(0)
}
