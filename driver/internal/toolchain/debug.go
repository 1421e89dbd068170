package toolchain

import (
	"regexp"
	"slices"
	"strings"

	"pawns/ir/low"
)

// takenNames matches what a function cannot be called in generated C.
const takenNames = `^(` +
	`[^a-z].*|pw_.*|pawns_.*|v\d*_.*|(t|old)\d+|arg[cv]|main|` + // macros, the runtime's names and our own
	`u?int\w*_t|(size|ptrdiff|wchar|max_align|nullptr)_t|offsetof|unreachable|linux|unix|defined|` + // the headers'
	`mem(cpy|move|set|cmp)|bcmp|bzero|strlen|abort|mcount|` + // calls that a compiler adds
	`alignas|alignof|asm|auto|bool|break|case|char|const|constexpr|continue|default|do|double|else|enum|extern|` +
	`false|float|for|goto|if|inline|int|long|nullptr|register|restrict|return|short|signed|sizeof|static|` +
	`static_assert|struct|switch|thread_local|true|typedef|typeof|typeof_unqual|union|unsigned|void|volatile|while)$`

// allowLibraryNames keeps gcc quiet about a static function called free or exit.
const allowLibraryNames = `#ifndef __clang__
#pragma GCC diagnostic ignored "-Wbuiltin-declaration-mismatch"
#endif
`

// forDebugger returns generated C in which, under -g, a function that is private
// to it has its name in the source, where C allows. A debugger then knows it by that.
func (cc *CC) forDebugger(code string) string {
	if cc.profiled || !slices.ContainsFunc(cc.flags, regexp.MustCompile(`^-g(gdb|dwarf.*)?[1-3]?$`).MatchString) {
		return code
	}
	prefix := low.Symbol{Space: low.FuncSpace}.LinkName()
	prototype, taken := regexp.MustCompile(`(?m)^STATIC (?:\S+ )?pw_word `+prefix+`(\w+)\([\w, ]+\);$`), regexp.MustCompile(takenNames)
	var renaming strings.Builder
	for _, match := range prototype.FindAllStringSubmatch(code, -1) {
		if name := match[1]; !taken.MatchString(name) {
			renaming.WriteString("#define " + prefix + name + " " + name + "\n")
		}
	}
	return allowLibraryNames + renaming.String() + code
}
