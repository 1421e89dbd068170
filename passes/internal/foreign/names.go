package foreign

import (
	_ "embed"
	"fmt"
	"slices"
	"strings"

	"pawns/ir/low"
	"pawns/ir/source"
)

// library lists the names that C's standard library and the best known parts of POSIX declare.
//
//go:embed library.txt
var library string

// keywords has the words of C, and the macros that behave like them.
const keywords = ` alignas alignof asm auto bool break case char const constexpr continue default do
 double else enum errno extern false float for goto if inline int intptr_t long main nullptr register
 restrict return short signed sizeof static static_assert stderr stdin stdout struct switch
 thread_local true typedef typeof union unsigned void volatile while `

// name is what C calls a type, a constructor, a function or a state variable.
type name struct {
	plain  string // the classic spelling, which names from several modules may share
	unique string // among its kind; a prefix makes it the full name, which C always has
	file   *source.File
	rank   int // of the claim to a plain name: 0 is the best
}

func newName(inProgram string, pos source.Pos) *name {
	text := lastPart(inProgram)
	return &name{plain: identifier(strings.ToLower(text[:1]) + text[1:]), file: pos.File}
}

// lastPart drops the prefix of the module.
func lastPart(inProgram string) string {
	return inProgram[strings.LastIndexByte(inProgram[:len(inProgram)-1], '.')+1:]
}

// identifier makes a name that C can spell.
func identifier(text string) string {
	if strings.Contains(keywords, " "+text+" ") || strings.Contains(keywords, " "+text+"\n") {
		return "PAWNS_" + text
	}
	if text = strings.ReplaceAll(text, "'", "_prime"); identifiers().FindString(text) != text {
		return "PAWNS_" + low.Mangle(text)
	}
	return text
}

func numbered(i int) string { return fmt.Sprint("PAWNS_", i+1) }

// tellApart makes the unique names of one kind. The root comes first, then the
// modules that it imports, and last what comes with the compiler.
func tellApart(names []*name, root *source.File) {
	for _, n := range names {
		if n.file == nil || n.file.Bundled {
			n.rank = 2
		} else if n.file != root {
			n.rank = 1
		}
	}
	slices.SortStableFunc(names, func(a, b *name) int { return a.rank - b.rank })
	taken := map[string]bool{}
	for _, n := range names {
		stem := strings.TrimPrefix(n.plain, "PAWNS_")
		n.unique = stem
		for i := 2; taken[n.unique]; i++ {
			n.unique = fmt.Sprint(stem, "_", i)
		}
		taken[n.unique] = true
	}
}
