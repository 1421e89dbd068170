// Package table sets rows of text in columns, for the reports of precision and bench.
package table

import (
	"fmt"
	"strings"
	"unicode/utf8"
)

// Align returns a line for each row, with the first few columns set to the left and the rest
// to the right. No row may be longer than the first. A column with only empty cells takes no room.
func Align(left int, rows [][]string) string {
	widths := make([]int, len(rows[0]))
	for _, row := range rows {
		for i, cell := range row {
			widths[i] = max(widths[i], utf8.RuneCountInString(cell))
		}
	}
	var text strings.Builder
	for _, row := range rows {
		line := ""
		for i, cell := range row {
			if width := widths[i]; width > 0 && i < left {
				line += fmt.Sprintf("%-*s  ", width, cell)
			} else if width > 0 {
				line += fmt.Sprintf("%*s  ", width, cell)
			}
		}
		text.WriteString(strings.TrimRight(line, " ") + "\n")
	}
	return text.String()
}
