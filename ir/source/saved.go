package source

import (
	"cmp"
	"slices"
	"strings"
)

const (
	byteOrderMark = "\uFEFF"
	ctrlZ         = "\x1a" // ends a text file on DOS
)

// savedForm is all that tells a file as it was saved from its Text.
type savedForm struct {
	encoding   encoding
	head, tail string   // the byte-order mark, and the Ctrl-Z
	lineEnds   []string // of each line that has one; nil if all are "\n"
	stray      string   // bytes after the last code unit
}

// clean separates text from the form it was saved in.
func clean(saved string) (text string, form savedForm) {
	text = strings.TrimLeft(saved, byteOrderMark)
	form.head = saved[:len(saved)-len(text)]
	last := len(strings.TrimRight(text, ctrlZ+"\r\n"))
	if i := strings.Index(text[last:], ctrlZ); i >= 0 {
		text, form.tail = text[:last+i], text[last+i:]
	}
	if !strings.Contains(text, "\r") {
		return text, form
	}
	var cleaned strings.Builder
	for {
		i := strings.IndexAny(text, "\r\n")
		if i < 0 {
			return cleaned.String() + text, form
		}
		end := text[i : i+1]
		if strings.HasPrefix(text[i:], "\r\n") {
			end = "\r\n"
		}
		cleaned.WriteString(text[:i] + "\n")
		text, form.lineEnds = text[i+len(end):], append(form.lineEnds, end)
	}
}

// Encode returns text, a new version of f.Text, as f was saved: with its encoding, byte-order
// mark and line ends. Encode(f.Text) gives the very bytes that f was made from.
func (f *File) Encode(text string) []byte {
	return append(f.saved.encoding.encode(f.Restore(text)), f.saved.stray...)
}

// Restore is [File.Encode] for an editor or a diff: the result stays in UTF-8.
func (f *File) Restore(text string) string {
	if f.saved.lineEnds == nil {
		return f.saved.head + text + f.saved.tail
	}
	lines := strings.Split(text, "\n")
	var restored strings.Builder
	restored.WriteString(f.saved.head)
	previous := ""
	for i, end := range f.endsFor(lines[:len(lines)-1]) {
		if previous == "\r" && lines[i] == "" && end == "\n" {
			end = "\r" // The two would read as one.
		}
		restored.WriteString(lines[i] + end)
		previous = end
	}
	return restored.String() + lines[len(lines)-1] + f.saved.tail
}

// endsFor chooses an end for each of the new lines. If lines have come or gone, one that
// differs from an old line only in its spaces takes that line's end, and the rest the commonest.
func (f *File) endsFor(lines []string) []string {
	if len(lines) == len(f.saved.lineEnds) {
		return f.saved.lineEnds
	}
	squeeze := func(line string) string { return strings.Join(strings.Fields(line), "") }
	old, uses := map[string][]string{}, map[string]int{}
	for i, end := range f.saved.lineEnds {
		line := squeeze(f.LineText(i + 1))
		old[line] = append(old[line], end)
		uses[end]++
	}
	commonest := slices.MaxFunc(f.saved.lineEnds, func(a, b string) int { return cmp.Compare(uses[a], uses[b]) })
	ends := slices.Repeat([]string{commonest}, len(lines))
	for i, line := range lines {
		if line = squeeze(line); len(old[line]) > 0 {
			ends[i], old[line] = old[line][0], old[line][1:]
		}
	}
	return ends
}

// SavedOffset returns how many bytes precede p in the file as it was saved.
func (p Pos) SavedOffset() int {
	form := p.File.saved
	length := func(text string) int {
		if form.encoding.unit == 0 {
			return len(text)
		}
		return len(form.encoding.encode(text))
	}
	offset := length(form.head) + length(p.File.Text[:p.Offset])
	for _, end := range form.lineEnds[:min(len(form.lineEnds), p.Line()-1)] {
		offset += (len(end) - 1) * max(form.encoding.unit, 1)
	}
	return offset
}
