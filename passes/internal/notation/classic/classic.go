// Package classic reads the notation of the original compiler: Prolog terms.
//
// It works on one clause at a time, in three steps. The lexer cuts out the tokens
// up to a full stop. The reader makes them a term, and knows only the priorities of
// operators. The converter gives the term its meaning as a declaration.
//
// Which atoms of an expression or pattern are constructors depends on the imports,
// so those stay as written until resolve-names.
package classic

import (
	"slices"
	"strings"

	"pawns/ir/source"
	"pawns/ir/source/typography"
	"pawns/ir/surface"
	"pawns/passes/internal/notation/parsing"
)

// Parse reads a module. A declaration with an error is reported, and leaves just
// enough behind that its uses are not reported too.
func Parse(name string, file *source.File, diagnostics *source.Diagnostics) *surface.Module {
	module := &surface.Module{Name: name, File: file}
	readClauses(module, codeStart(file), len(file.Text), diagnostics).Report(module, diagnostics)
	return module
}

// codeStart skips the header, unless that is made of declarations. If nothing
// follows the header, it too is code: a mistake must not make a program empty.
func codeStart(file *source.File) int {
	start := 0
	if strings.HasPrefix(file.Text, "#!") {
		start = lineLength(file.Text)
	}
	end := headerLength(file.Text)
	after := lexer{text: file.Text, offset: end}
	if after.skipSpace(); after.offset == len(file.Text) {
		return start
	}
	// Code with a typeset character in it is still code. This notation has no `/=` for ≠ to become.
	before, header := file.Text[:start], typography.Plain(strings.ReplaceAll(file.Text[start:end], "≠", "=="))
	if isCode(file, start, end) || isCode(source.NewFile(file.Name, before+header+file.Text[end:]), start, start+len(header)) {
		return start
	}
	return end
}

func isCode(file *source.File, start, end int) bool {
	var errors source.Diagnostics
	readClauses(&surface.Module{File: file}, start, end, &errors)
	// What is past a limit may well be declarations, which must not be dropped in silence.
	return !slices.ContainsFunc(errors.List, func(d *source.Diagnostic) bool { return d.Code != source.Limit })
}

// readClauses adds to the module the clauses that start between two offsets.
func readClauses(module *surface.Module, start, end int, diagnostics *source.Diagnostics) parsing.Strays {
	l := lexer{text: module.File.Text, offset: start}
	var buffer, tokens []token
	size := parsing.NewFileSize(module, diagnostics)
	for inBrokenClause := false; ; {
		if len(tokens) == 0 {
			buffer = l.clause(buffer[:0])
			tokens = buffer
		}
		r, c := reader{file: module.File, tokens: tokens}, converter{module: module}
		if first := r.peek(); first.offset >= end || first.is("end_of_file") && r.ahead(1).kind == fullStop {
			return l.strays
		} else if !size.Admits(first.offset, len(tokens)) {
			return l.strays
		} else if inBrokenClause && (!r.inFirstColumn(first) || depthChange(first) < 0) {
			tokens = nil
			continue
		}
		f := parsing.Attempt(func() { c.declaration(r.clause()) })
		length := len(tokens)
		if f != nil {
			if r.atNextDeclaration() {
				length = r.index
			}
			f.Function = c.salvage(tokens[:length])
			diagnostics.List = append(diagnostics.List, &f.Diagnostic)
		}
		inBrokenClause = f != nil && length == len(tokens) && stopsInsideBrackets(tokens)
		tokens = tokens[length:]
	}
}
