package generate

import (
	"io/fs"
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode"

	"pawns/driver"
	"pawns/ir/source"
	"pawns/passes"
	"pawns/runtime"
)

// WithLeanPrelude has a compiler read only the part of the prelude that a program of one module
// mentions. For a small program the rest is most of the time that a check takes.
func WithLeanPrelude(c *driver.Compiler) *driver.Compiler {
	parts, parse := prelude(), c.Pipeline[0].Run
	c.Pipeline[0].Run = func(u *passes.Unit) error {
		if !strings.Contains(u.Root.Text, "import") {
			u.Loader = leanLoader{u.Loader, parts.mentionedBy(u.Root.Text)}
		}
		return parse(u)
	}
	return c
}

type leanLoader struct {
	source.Loader
	prelude *source.File
}

func (l leanLoader) Prelude() *source.File { return l.prelude }

// preludeParts is the declarations of the prelude, by name.
type preludeParts struct {
	text     map[string]string
	exported []string
}

func words(text string) []string {
	return strings.FieldsFunc(text, func(r rune) bool { return r != '_' && !unicode.IsLetter(r) && !unicode.IsDigit(r) })
}

var prelude = sync.OnceValue(splitPrelude)

func splitPrelude() preludeParts {
	whole, err := fs.ReadFile(runtime.Library(), "prelude.pawns")
	if err != nil {
		panic(err) // It is embedded.
	}
	parts := preludeParts{text: map[string]string{}}
	for paragraph := range strings.SplitSeq(regexp.MustCompile(`(?m)^--.*\n`).ReplaceAllString(string(whole), ""), "\n\n") {
		if all := words(paragraph); len(all) > 0 && all[0] == "export" {
			parts.exported = all
		} else if len(all) > 0 {
			parts.text[all[0]] = paragraph + "\n"
		}
	}
	return parts
}

func (p preludeParts) mentionedBy(program string) *source.File {
	var text strings.Builder
	var kept []string
	for queue := append(words(program), "io", "apply"); len(queue) > 0; queue = queue[1:] {
		if name := queue[0]; p.text[name] != "" && !slices.Contains(kept, name) {
			kept, queue = append(kept, name), append(queue, words(p.text[name])...)
			if text.WriteString(p.text[name]); slices.Contains(p.exported, name) {
				text.WriteString("export " + name + "\n")
			}
		}
	}
	file := source.NewFile("<bundled>/prelude.pawns", text.String())
	file.Bundled = true
	return file
}
