package source

import (
	"fmt"
	"strings"
)

// CheckText returns an error if the file is not text at all. It points at the start,
// since the file has no lines to speak of.
func (f *File) CheckText() *Error {
	switch {
	case strings.HasPrefix(f.Text, "\xff\xfe"), strings.HasPrefix(f.Text, "\xfe\xff"):
		return &Error{f.At(0), Syntax, "this file starts as UTF-16 does, but is cut short or damaged; save it again, best as UTF-8"}
	case strings.Contains(f.Text, "\x00"):
		return &Error{f.At(0), Syntax, fmt.Sprintf("this is not a text file: it has a NUL byte on line %d", f.At(strings.IndexByte(f.Text, 0)).Line())}
	}
	return nil
}
