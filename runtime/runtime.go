// Package runtime embeds what every Pawns program is built with: the C runtime
// with its collector, and the prelude and bundled modules.
package runtime

import (
	"embed"
	"io/fs"
)

// Header is the file in [C] that generated code includes.
const Header = "pawns_runtime.h"

//go:embed c lib
var files embed.FS

// C returns the runtime's sources and headers, in one flat folder.
func C() fs.FS { return folder("c") }

// Library returns the prelude and the bundled modules.
func Library() fs.FS { return folder("lib") }

// Sources returns the sorted names of the files in [C] to compile and link with
// a program. They need no library but libc, and no flag but -O2.
func Sources() []string {
	names, err := fs.Glob(C(), "*.c")
	if err != nil {
		panic(err) // Only a malformed pattern fails.
	}
	return names
}

func folder(name string) fs.FS {
	sub, err := fs.Sub(files, name)
	if err != nil {
		panic(err) // Only a malformed name fails.
	}
	return sub
}
