package limits

import (
	"go/ast"
	"go/constant"
	"go/parser"
	"go/token"
	"go/types"
	"maps"
	"os"
	"regexp"
	"strconv"
	"strings"
	"testing"
)

// The page has one row for each constant, with its value.
func TestPageStatesEachLimit(t *testing.T) {
	files := token.NewFileSet()
	file, err := parser.ParseFile(files, "limits.go", nil, 0)
	if err != nil {
		t.Fatal(err)
	}
	checked, err := new(types.Config).Check("limits", files, []*ast.File{file}, nil)
	if err != nil {
		t.Fatal(err)
	}
	declared := map[string]int64{}
	for _, name := range checked.Scope().Names() {
		declared[name], _ = constant.Int64Val(checked.Scope().Lookup(name).(*types.Const).Val())
	}

	page, err := os.ReadFile("../../docs/limits.md")
	if err != nil {
		t.Fatal(err)
	}
	stated := map[string]int64{}
	for _, row := range regexp.MustCompile("(?m)\\| ([0-9,]+)( MiB)? \\| `(\\w+)` \\|$").FindAllStringSubmatch(string(page), -1) {
		value, _ := strconv.ParseInt(strings.ReplaceAll(row[1], ",", ""), 10, 64)
		if row[2] != "" {
			value <<= 20
		}
		stated[row[3]] = value
	}
	if !maps.Equal(stated, declared) {
		t.Errorf("the page has\n%v\nand the package\n%v", stated, declared)
	}
}
