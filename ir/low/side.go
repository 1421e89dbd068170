package low

import (
	"fmt"
	"strings"

	"pawns/ir/source"
)

// Side is the C that goes with a program, whichever back end compiles that.
type Side struct {
	// Header gives C files the program's types and functions. It needs only libc's headers.
	Header string
	// Unit is the side unit: a file of C that defines the program's Foreigns and uses
	// its Exports. It is "" if the program has no dealings with C.
	Unit string
	// Bodies is the end of Unit, where the hand-written C is.
	Bodies string
	// HasMain says that Unit starts the program, and needs the linker's --wrap=main.
	HasMain bool
	// HandlesHeap says that C may hold pointers into the heap.
	HandlesHeap bool
	// Externs are the functions that Unit needs from other files.
	Externs []Extern
	// Symbols gives, by its plain name, the symbol under which Unit defines a function.
	Symbols map[string]string
}

// Extern is a function that the source declares to be defined in C.
type Extern struct {
	Name string
	Pos  source.Pos
}

// StartSymbol is the function `void (int (*entry)(int, char **), int argc, char **argv)`
// that passes its arguments to the runtime's pw_start, with the program's roots.
const StartSymbol = "pawns_start"

// LinkName is the name of an export or a Foreign in an object file.
func (s Symbol) LinkName() string { return "pawns_" + string(s.Space) + "_" + Mangle(s.Name) }

// Mangle spells a name with the characters of C, and no two names alike. Two
// underscores always start an escape, which ends with a byte in hexadecimal.
func Mangle(name string) string {
	var b strings.Builder
	for i := range len(name) {
		if c := name[i]; isAlphanumeric(c) || c == '_' && (i+1 == len(name) || isAlphanumeric(name[i+1])) {
			b.WriteByte(c)
		} else {
			fmt.Fprintf(&b, "__%02x", c)
		}
	}
	return b.String()
}

func isAlphanumeric(c byte) bool {
	return 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z' || '0' <= c && c <= '9'
}
