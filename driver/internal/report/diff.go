package report

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"pawns/ir/source"
)

// diffContext is how many unchanged lines a hunk has on each side.
const diffContext = 3

// Diff returns a unified diff between two versions of a file that have the same number of lines.
// It has the line ends of the old one, so that patch can apply it.
func Diff(old, edited *source.File) string {
	before, after := slices.Collect(strings.Lines(old.Restore(old.Text))), slices.Collect(strings.Lines(old.Restore(edited.Text)))
	var changed []int
	for i := range before {
		if before[i] != after[i] {
			changed = append(changed, i)
		}
	}
	if changed == nil {
		return ""
	}
	var out strings.Builder
	line := func(sign, text string) {
		if out.WriteString(sign + text); !strings.HasSuffix(text, "\n") {
			out.WriteString("\n\\ No newline at end of file\n")
		}
	}
	fmt.Fprintf(&out, "--- %s\n+++ %[1]s\n", diffName(old.Name))
	for len(changed) > 0 {
		n := 1
		for n < len(changed) && changed[n]-changed[n-1] <= 2*diffContext+1 {
			n++
		}
		first, end := max(changed[0]-diffContext, 0), min(changed[n-1]+diffContext+1, len(before))
		fmt.Fprintf(&out, "@@ -%d,%d +%[1]d,%[2]d @@\n", first+1, end-first)
		for i := first; i < end; i++ {
			if before[i] == after[i] {
				line(" ", before[i])
			} else {
				line("-", before[i])
				line("+", after[i])
			}
		}
		changed = changed[n:]
	}
	return out.String()
}

// diffName spells a path as patch reads it.
func diffName(path string) string {
	if strings.ContainsAny(path, " \t\n\"\\") {
		return strconv.Quote(path)
	}
	return path
}
