package driver

import (
	"errors"
	"fmt"
	"io/fs"
	"path"
	"slices"
	"strings"

	"pawns/ir/core"
	"pawns/ir/low"
	"pawns/ir/source"
	"pawns/passes"
	"pawns/runtime"
)

// read puts the dump in the unit, if need be with the bundled functions that it leaves out.
func (o *optRun) read(supply bool) error {
	unit := o.result.Unit
	name, err := core.LanguageOf(unit.Root)
	if _, isLow := low.LanguageNamed(name); isLow {
		unit.Low, _, err = low.Read(unit.Root)
	} else if err == nil {
		unit.Core, _, err = core.Read(unit.Root)
	}
	if err == nil && supply && unit.Core != nil && slices.ContainsFunc(unit.Core.Funcs, func(f *core.Func) bool { return f.Pos.IsBundled() }) {
		var library *core.Program
		if library, err = bundledCore(name); err == nil {
			unit.Core, err = core.Supply(unit.Root, library)
		}
	}
	if fault, ok := errors.AsType[*source.Error](err); ok {
		if !fault.Pos.IsValid() {
			fault.Pos = unit.Root.At(0)
		}
		unit.Diagnostics.Add(fault.Pos, fault.Code, "", fault.Message)
		return ErrRejected
	}
	standard := passes.Pipeline()
	if i := slices.IndexFunc(standard, func(pass passes.Pass) bool { return pass.Out.Name == name }); i >= 0 {
		o.language = standard[i].Out
		unit.Follow(passes.Pass{Out: o.language})
	}
	return err
}

// bundledCore compiles every bundled module to a language of Core, stopping short of prunePass.
func bundledCore(language string) (*core.Program, error) {
	modules, err := fs.Glob(runtime.Library(), "*.pawns")
	if err != nil {
		return nil, err
	}
	text := ""
	for _, module := range modules {
		text += fmt.Sprintf("import %s\n", strings.TrimSuffix(module, path.Ext(module)))
	}
	// With a main, no function gets an entry for C.
	root := source.NewFile("<library>", text+"main :: () -> ()\nmain u = u\n")
	root.Bundled, root.NotationGiven = true, true
	c := New(Options{})
	c.Pipeline = slices.DeleteFunc(c.Pipeline[:c.indexOf(prunePass)], func(pass passes.Pass) bool { return pass.Stage == passes.Analyse })
	count := len(c.Pipeline)
	if i := slices.IndexFunc(c.Pipeline, func(pass passes.Pass) bool { return pass.In.Name == language && pass.Out.Name != language }); i >= 0 {
		count = i
	}
	// A dump may be from before or after expand-primitives, which drops these.
	var primitives []*core.Func
	at := c.indexOf("expand-primitives")
	expand := c.Pipeline[at].Run
	c.Pipeline[at].Run = func(u *passes.Unit) error {
		primitives = slices.DeleteFunc(slices.Clone(u.Core.Funcs), func(f *core.Func) bool { return f.Primitive == "" })
		return expand(u)
	}
	result, err := c.run(root, count)
	if err != nil {
		return nil, fmt.Errorf("the bundled modules do not compile: %v %v", err, result.Diagnostics)
	}
	result.Unit.Core.Funcs = append(result.Unit.Core.Funcs, primitives...)
	return result.Unit.Core, nil
}
