// Package explain holds a page for each diagnostic code: a line that sums it up,
// what it means, a wrong program and its repair.
package explain

import (
	"embed"
	"strings"
)

//go:embed codes/*.txt
var pages embed.FS

// Codes returns the codes in alphabetical order.
func Codes() (codes []string) {
	entries, _ := pages.ReadDir("codes") // It is embedded.
	for _, entry := range entries {
		codes = append(codes, strings.TrimSuffix(entry.Name(), ".txt"))
	}
	return codes
}

// Page returns the explanation of a code, if there is such a code.
func Page(code string) (string, bool) {
	text, err := pages.ReadFile("codes/" + code + ".txt")
	return string(text), err == nil
}
