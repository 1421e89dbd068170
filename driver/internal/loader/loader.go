// Package loader finds the modules of a program, on disk or among those bundled.
package loader

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"syscall"

	"pawns/ir/limits"
	"pawns/ir/source"
	"pawns/runtime"
)

// Loader is a [source.Loader] that reads each file once.
type Loader struct {
	importPath []string
	files      map[string]*source.File // by identity
	bundled    map[string]*source.File // by name in the library
	unsaved    map[string]string       // by identity
}

// New returns a loader for the program that starts at root.
func New(root *source.File, importPath []string) *Loader {
	return &Loader{importPath, map[string]*source.File{Identity(root.Name): root}, map[string]*source.File{}, map[string]string{}}
}

// Overlay makes the loader take these texts for the files at their paths, which need not exist.
func (l *Loader) Overlay(texts map[string]string) {
	for path, text := range texts {
		l.unsaved[Identity(path)] = text
	}
}

// Prelude returns the bundled prelude.
func (l *Loader) Prelude() *source.File { return l.fromLibrary("prelude.pawns") }

// Module looks beside the importer, then on the import path, then among the bundled
// modules. The name may be a path, and may have its extension. The importer itself
// comes last, so that a program called random.pawns can import the bundled random.
func (l *Loader) Module(name string, importer *source.File) (*source.File, error) {
	names := []string{name + ".pawns", name + ".pns"}
	if extension := filepath.Ext(name); extension == ".pawns" || extension == ".pns" {
		names = []string{name}
	}
	var folders []string
	if filepath.IsAbs(name) {
		folders = []string{string(filepath.Separator)}
	} else if !importer.Bundled {
		folders = append([]string{filepath.Dir(importer.Name)}, l.importPath...)
	}
	importsItself := false
	for _, folder := range folders {
		for _, name := range names {
			switch file, err := l.fromDisk(filepath.Join(folder, name)); {
			case file == importer:
				importsItself = true
			case !errors.Is(err, fs.ErrNotExist) && !errors.Is(err, syscall.ENOTDIR):
				return file, err
			}
		}
	}
	for _, name := range names {
		if file := l.fromLibrary(name); file != nil {
			return file, nil
		}
	}
	if importsItself {
		return importer, nil
	}
	places := append(folders, "the bundled modules")
	return nil, fmt.Errorf("looked for %s in: %s", strings.Join(names, " and "), strings.Join(places, ", "))
}

// Paths returns those of the root and of the modules read from disk so far.
func (l *Loader) Paths() []string { return slices.Sorted(maps.Keys(l.files)) }

func (l *Loader) fromDisk(path string) (*source.File, error) {
	key := Identity(path)
	if text, ok := l.unsaved[key]; ok && l.files[key] == nil {
		l.files[key] = source.NewFile(path, text)
	}
	if l.files[key] == nil {
		file, err := source.ReadFile(path, limits.FileBytes)
		if err != nil {
			return nil, err
		}
		l.files[key] = file
	}
	return l.files[key], nil
}

// fromLibrary returns a bundled file, or nil.
func (l *Loader) fromLibrary(name string) *source.File {
	if l.bundled[name] == nil {
		text, err := fs.ReadFile(runtime.Library(), name)
		if err != nil {
			return nil
		}
		l.bundled[name] = source.NewFile("<bundled>/"+name, string(text))
		l.bundled[name].Bundled = true
	}
	return l.bundled[name]
}

// Identity gives two paths of one file the same text, as far as it can.
func Identity(path string) string {
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		path = resolved
	}
	return path
}
