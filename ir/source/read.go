package source

import (
	"fmt"
	"io"
	"os"
)

// Read decodes what r holds. Past the given number of bytes it stops reading, and
// returns an [*Error] with the code [Limit].
func Read(name string, r io.Reader, most int) (*File, error) {
	data, err := io.ReadAll(io.LimitReader(r, int64(most)+1))
	if err != nil {
		return nil, err
	}
	if len(data) > most {
		return nil, &Error{NewFile(name, "").At(0), Limit, fmt.Sprintf("this file is larger than %d MiB", most>>20)}
	}
	return Decode(name, data), nil
}

// ReadFile is [Read] for the file at a path, which may be a device or a pipe with no end.
func ReadFile(path string, most int) (*File, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	return Read(path, f, most)
}

// Loader finds the files that a program needs besides its root.
type Loader interface {
	// Prelude returns the module that is in scope everywhere.
	Prelude() *File
	// Module finds the module that a file imports, and gives the same *File each
	// time it finds the same one. If there is none, the error says where it looked.
	Module(name string, importer *File) (*File, error)
}
