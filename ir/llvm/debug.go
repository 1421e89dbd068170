package llvm

import (
	"fmt"
	"strings"
)

// Place is a line of a source file, counted from 1.
type Place struct {
	File string
	Line int
}

// debugInfo is the metadata from which LLVM writes DWARF. Equal nodes are written once.
type debugInfo struct {
	folder       string
	unit, word   string
	nodes        []string
	names        map[string]string
	hasVariables bool
}

// Describe gives m debug information. Files are named from folder, and the program's own is root.
// LLVM drops the lines of whatever it inlines into a function that is not described in turn.
func (m *Module) Describe(producer, folder, root string) {
	d := &debugInfo{folder: folder, names: map[string]string{}}
	// A debugger knows no Pawns, and reads the expressions of C.
	d.unit = d.distinct("!DICompileUnit(language: DW_LANG_C99, file: %s, producer: %s, isOptimized: true, emissionKind: FullDebug)",
		d.file(root), quote(producer))
	d.word = d.node(`!DIBasicType(name: "word", size: 64, encoding: DW_ATE_signed)`)
	m.debug = d
}

func (d *debugInfo) add(text string) string {
	name := fmt.Sprint("!", len(d.nodes)+1) // !0 is rareWeights.
	d.nodes = append(d.nodes, name+" = "+text)
	return name
}

func (d *debugInfo) distinct(format string, args ...any) string {
	return d.add("distinct " + fmt.Sprintf(format, args...))
}

func (d *debugInfo) node(format string, args ...any) string {
	text := fmt.Sprintf(format, args...)
	if d.names[text] == "" {
		d.names[text] = d.add(text)
	}
	return d.names[text]
}

func (d *debugInfo) file(name string) string {
	return d.node("!DIFile(filename: %s, directory: %s)", quote(name), quote(d.folder))
}

// subprogram is what a debugger is told of one function.
type subprogram struct {
	*debugInfo
	scope     string
	start     Place
	variables map[string]string
}

// Describe gives f the name that a debugger shows, and its place. It does nothing unless the module is described.
func (f *Func) Describe(name string, start Place) {
	d := f.module.debug
	if d == nil {
		return
	}
	flags := "DISPFlagDefinition | DISPFlagOptimized"
	if f.Internal {
		flags += " | DISPFlagLocalToUnit"
	}
	scope := d.distinct("!DISubprogram(name: %s, scope: %s, file: %[2]s, line: %d, scopeLine: %[3]d, type: %s, spFlags: %s, unit: %s)",
		quote(name), d.file(start.File), start.Line, d.node("!DISubroutineType(types: !{%s})", d.word), flags, d.unit)
	f.debug = &subprogram{d, scope, start, map[string]string{}}
	f.MoveTo(start)
}

// MoveTo says where the instructions that are next added to f come from.
func (f *Func) MoveTo(at Place) {
	s := f.debug
	if s == nil {
		return
	}
	scope := s.scope
	if at.File != s.start.File {
		scope = s.node("!DILexicalBlockFile(scope: %s, file: %s, discriminator: 0)", scope, s.file(at.File))
	}
	f.location = ", !dbg " + s.node("!DILocation(line: %d, scope: %s)", at.Line, scope)
}

// Bind tells a debugger that a variable has this value from here on. A parameter has its
// number, from 1, and any other variable 0.
func (b *Block) Bind(name string, parameter int, value Value) {
	s := b.f.debug
	if s == nil || name == "" {
		return
	}
	if s.variables[name] == "" {
		s.variables[name] = s.node("!DILocalVariable(name: %s, arg: %d, scope: %s, file: %s, line: %d, type: %s)",
			quote(name), parameter, s.scope, s.file(s.start.File), s.start.Line, s.word)
	}
	s.hasVariables = true
	b.do("call void @llvm.dbg.value(metadata %s, metadata %s, metadata !DIExpression())", value, s.variables[name])
}

func (d *debugInfo) print(out *strings.Builder) {
	version, dwarf := d.node(`!{i32 2, !"Debug Info Version", i32 3}`), d.node(`!{i32 7, !"Dwarf Version", i32 4}`)
	if d.hasVariables {
		out.WriteString("\ndeclare void @llvm.dbg.value(metadata, metadata, metadata)\n")
	}
	fmt.Fprintf(out, "\n!llvm.dbg.cu = !{%s}\n!llvm.module.flags = !{%s, %s}\n%s\n", d.unit, version, dwarf, strings.Join(d.nodes, "\n"))
}
