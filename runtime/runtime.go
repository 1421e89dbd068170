// Package runtime embeds what every Pawns program is built with: the C runtime
// with its collector, and the prelude and bundled modules.
package runtime

import (
	"embed"
	"io/fs"
	"slices"
	"strings"
)

// BoehmSource is the file in [C] that puts Boehm's collector in place of the bundled one.
const BoehmSource = "boehm/gc.c"

// ProfileSource is the file in [C] that is added to a program that is profiled.
const ProfileSource = "profile/record.c"

//go:embed c lib
var files embed.FS

// C returns the runtime's sources and headers. Generated code includes pawns_runtime.h.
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

// BoehmSources is [Sources] with Boehm's collector. They need its headers, and -lgc.
func BoehmSources() []string {
	return append(slices.DeleteFunc(Sources(), func(name string) bool { return strings.HasPrefix(name, "gc_") }), BoehmSource)
}

func folder(name string) fs.FS {
	sub, err := fs.Sub(files, name)
	if err != nil {
		panic(err) // Only a malformed name fails.
	}
	return sub
}
