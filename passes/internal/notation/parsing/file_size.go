package parsing

import (
	"fmt"

	"pawns/ir/limits"
	"pawns/ir/source"
	"pawns/ir/surface"
)

// FileSize holds one file within the limits past which it is not read on.
type FileSize struct {
	module       *surface.Module
	diagnostics  *source.Diagnostics
	earlier      int // the diagnostics of other files
	declarations int
}

// NewFileSize is for a module that is about to be read.
func NewFileSize(module *surface.Module, diagnostics *source.Diagnostics) *FileSize {
	return &FileSize{module: module, diagnostics: diagnostics, earlier: len(diagnostics.List)}
}

// Admits counts a declaration of so many tokens. If that is past a limit, the error
// is all that is left of the file: half of it would only have undefined names.
func (s *FileSize) Admits(offset, tokens int) bool {
	var message string
	switch s.declarations++; {
	case tokens > limits.Tokens:
		message = fmt.Sprintf("this declaration has more than %d tokens", limits.Tokens)
	case s.declarations > limits.Declarations:
		message = fmt.Sprintf("this file has more than %d declarations", limits.Declarations)
	default:
		return true
	}
	*s.module = surface.Module{Name: s.module.Name, File: s.module.File}
	s.diagnostics.List = s.diagnostics.List[:s.earlier]
	s.diagnostics.Add(s.module.File.At(offset), source.Limit, "", message).Help = "split it into smaller ones"
	return false
}

// CheckName fails if a name is too long. Types and C repeat a name many times.
func CheckName(at source.Pos, name string) {
	if len(name) > limits.Name {
		f := pastLimit(at, fmt.Sprintf("this name is longer than %d bytes", limits.Name))
		f.Help = ""
		panic(f)
	}
}
