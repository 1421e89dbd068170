package bench

import (
	"embed"
	"errors"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strings"

	"pawns/ir/source"
)

//go:embed programs
var bundled embed.FS

// Program is a Pawns program and what goes with it.
type Program struct {
	Name   string
	Source *source.File
	Input  []byte            // its standard input
	Output []byte            // what it must print; nil for whatever the first configuration prints
	Twins  map[string][]byte // its source in other languages, by the name of the peer

	onDisk bool
}

// Suite returns the bundled programs, in order of name.
func Suite() ([]Program, error) {
	mains, err := fs.Glob(bundled, "programs/*/main.pawns")
	if err != nil {
		return nil, err
	}
	programs := make([]Program, len(mains))
	for i, main := range mains {
		text, err := bundled.ReadFile(main)
		if err != nil {
			return nil, err
		}
		programs[i] = Program{Name: path.Base(path.Dir(main)), Source: source.NewFile(main, string(text))}
		if err := programs[i].readCompanions(bundled.ReadFile); err != nil {
			return nil, err
		}
	}
	return programs, nil
}

// Load returns the program of a file on disk. Its input, output and twins are
// the files of the same stem beside it. A file called main is named after its folder.
func Load(file *source.File) (Program, error) {
	full, err := filepath.Abs(file.Name)
	if err != nil {
		return Program{}, err
	}
	program := Program{Name: filepath.Base(stem(full)), Source: file, onDisk: true}
	if program.Name == "main" {
		program.Name = filepath.Base(filepath.Dir(full))
	}
	err = program.readCompanions(os.ReadFile)
	return program, err
}

func stem(name string) string { return strings.TrimSuffix(name, filepath.Ext(name)) }

func (p *Program) readCompanions(read func(string) ([]byte, error)) (err error) {
	companion := func(extension string) []byte {
		content, cause := read(stem(p.Source.Name) + extension)
		if !errors.Is(cause, fs.ErrNotExist) {
			err = errors.Join(err, cause)
		}
		return content
	}
	p.Input, p.Output, p.Twins = companion(".in"), companion(".out"), map[string][]byte{}
	for _, peer := range peers() {
		if text := companion(filepath.Ext(peer.file)); text != nil {
			p.Twins[peer.name] = text
		}
	}
	return err
}
