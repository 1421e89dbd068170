package lsp

import (
	"path/filepath"
	"strings"
	"unicode/utf16"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"pawns/ir/source"
	"pawns/ir/surface"
)

// A client counts lines and UTF-16 units in its own text. The compiler counts bytes in a
// cleaned one, which has the same lines but other line ends and no byte-order mark.

const byteOrderMark = "\uFEFF"

// offsetIn returns the byte offset of a position. One past the end of a line, or of the text, is at that end.
func offsetIn(text string, position protocol.Position) int {
	start := 0
	for range position.Line {
		end := strings.IndexAny(text[start:], "\r\n")
		if end < 0 {
			return len(text)
		}
		if start += end + 1; strings.HasPrefix(text[start-1:], "\r\n") {
			start++
		}
	}
	left := int(position.Character)
	for i, r := range text[start:] {
		if left -= utf16.RuneLen(r); left < 0 || r == '\r' || r == '\n' {
			return start + i
		}
	}
	return len(text)
}

func units(text string) (count uint32) {
	for _, r := range text {
		count += uint32(utf16.RuneLen(r))
	}
	return count
}

// view is a file of a program as the client knows it.
type view struct {
	uri     uri.URI
	file    *source.File
	lead    uint32 // the units before the first line's text
	lineEnd string
}

func (d *document) view(file *source.File) view {
	v := view{uri: d.uri, file: file, lineEnd: "\n"}
	if strings.HasPrefix(d.text, byteOrderMark) {
		v.lead = 1
	}
	if end := strings.IndexAny(d.text, "\r\n"); end >= 0 && strings.HasPrefix(d.text[end:], "\r\n") {
		v.lineEnd = "\r\n"
	} else if end >= 0 {
		v.lineEnd = d.text[end : end+1]
	}
	return v
}

// view finds any file of a program. It reports false if the client has no way to open it.
func (s *server) view(file *source.File) (view, bool) {
	if file == nil {
		return view{}, false
	}
	if d := s.documentOf(file); d != nil {
		return d.view(file), true
	}
	path, err := filepath.Abs(file.Name)
	if file.Bundled {
		path, err = s.copyOfBundled(file)
	}
	if err != nil {
		s.log(err.Error())
		return view{}, false
	}
	return view{uri: uri.File(path), file: file, lineEnd: "\n"}, true
}

func (v view) offset(position protocol.Position) int {
	if position.Line == 0 {
		position.Character -= min(v.lead, position.Character)
	}
	return offsetIn(v.file.Text, position)
}

func (v view) position(offset int) protocol.Position {
	before := v.file.Text[:min(offset, len(v.file.Text))]
	start := strings.LastIndexByte(before, '\n') + 1
	position := protocol.Position{Line: uint32(v.file.At(start).Line() - 1), Character: units(before[start:])}
	if position.Line == 0 {
		position.Character += v.lead
	}
	return position
}

func (v view) between(from, to int) protocol.Range {
	return protocol.Range{Start: v.position(from), End: v.position(max(from, to))}
}

func (v view) span(s surface.Span) protocol.Range { return v.between(s.Pos.Offset, s.End) }

func (v view) edit(e source.Edit) protocol.TextEdit {
	return protocol.TextEdit{Range: v.between(e.Pos.Offset, e.Pos.Offset+e.Length), NewText: strings.ReplaceAll(e.Text, "\n", v.lineEnd)}
}
