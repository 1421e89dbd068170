package generate

import (
	"strings"

	"pawns/ir/source"
)

// Form is a program in another notation, or in two modules. It has the meaning of the program that it was made from.
type Form struct {
	Name string
	Root *source.File
	// Modules has the text of the others by path, for driver.Options.Unsaved.
	Modules map[string]string
}

func (f Form) String() string {
	text := f.Root.Text
	for path, module := range f.Modules {
		text += "\n-- " + path + "\n" + module
	}
	return text
}

const libraryName = "generated_library"

// OtherForm writes a program of [Whole] in the classic notation, if that can say it, or as a main
// module that imports all the rest, or both. The choice is any number.
func (p Program) OtherForm(choice int) Form {
	if text, ok := inClassic(p.String(), []string{"Knot", ""}[choice/4%2]); ok && choice%4 != 0 {
		return Form{Name: "classic", Root: source.NewFile(rootName, text)}
	}
	var root, library strings.Builder
	root.WriteString("import " + libraryName + "\n")
	into := &library
	for line := range strings.Lines(p.String()) {
		if strings.HasPrefix(line, "main ") {
			into = &root
		} else if line[0] != ' ' {
			into = &library
		}
		into.WriteString(line)
	}
	form := Form{Name: "modules", Root: source.NewFile(rootName, root.String()), Modules: map[string]string{libraryName + ".pawns": library.String()}}
	if text, ok := inClassic(library.String(), ""); ok {
		form.Name, form.Modules[libraryName+".pawns"] = "mixed modules", text
	}
	return form
}
