package structure

import (
	"cmp"
	"go/ast"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"pawns/passes"
)

func TestTopLevel(t *testing.T) {
	want := []string{"LICENSE", "README.md", "bench", "docs", "driver", "go.mod", "go.sum", "ir", "papers", "passes", "runtime", "testsuite"}
	entries, err := os.ReadDir(root)
	if err != nil {
		t.Fatal(err)
	}
	var missing []string
	for _, name := range want {
		if !slices.ContainsFunc(entries, func(e os.DirEntry) bool { return e.Name() == name }) {
			missing = append(missing, name)
		}
	}
	if len(missing) > 0 {
		t.Errorf("the top level lacks %v", missing)
	}
	for _, entry := range entries {
		if name := entry.Name(); !slices.Contains(want, name) && !strings.HasPrefix(name, ".") && tracked(name) {
			t.Errorf("%s does not belong at the top level", name)
		}
	}
}

// tracked tells the project's own files from what a user has built or unpacked among them.
func tracked(name string) bool {
	list, err := exec.Command("git", "-C", root, "ls-files", "--", name).Output()
	return err == nil && len(list) > 0
}

// TestImportsRunOneWay enforces the table in docs/architecture.md.
func TestImportsRunOneWay(t *testing.T) {
	compiler := []string{"ir", "passes", "runtime", "driver"}
	mayImport := map[string][]string{
		"ir":        nil,
		"runtime":   nil,
		"passes":    {"ir"},
		"driver":    compiler,
		"bench":     compiler,
		"testsuite": compiler,
		"papers":    append([]string{"bench"}, compiler...),
	}
	for _, p := range allPackages(t) {
		from := folder(p.PkgPath)
		allowed := append([]string{"", from}, mayImport[from]...)
		if p.PkgPath == "pawns/driver/pawnsc" {
			allowed = append(allowed, "bench") // Nothing can import a command, so this closes no circle.
		}
		for path := range p.Imports {
			if !slices.Contains(allowed, folder(path)) {
				t.Errorf("%s may not import %s", p.PkgPath, path)
			}
		}
	}
}

func TestFilesAreShort(t *testing.T) {
	const most = 300
	for _, p := range allPackages(t) {
		for _, syntax := range p.Syntax {
			if file := p.Fset.File(syntax.Pos()); file.LineCount() > most {
				t.Errorf("%s has %d lines: split it, to at most %d", file.Name(), file.LineCount(), most)
			}
		}
	}
}

// TestPassesHaveTheirFiles lets a reader get from a row of the pipeline to its code by name.
func TestPassesHaveTheirFiles(t *testing.T) {
	elsewhere := map[string]string{"liveness": "../analysis/liveness.go", "compile-conditions": "alias/condition.go", "sharing": "alias/analysis.go"}
	for _, pass := range passes.Pipeline() {
		name := strings.ReplaceAll(strings.TrimSuffix(pass.Name, "-late"), "-", "_")
		pattern := filepath.Join(root, "passes/internal", cmp.Or(elsewhere[pass.Name], "*/"+name+".go"))
		if found, _ := filepath.Glob(pattern); len(found) == 0 {
			t.Errorf("the pass %s has no file %s", pass.Name, pattern)
		}
	}
}

func TestPackagesAreDocumented(t *testing.T) {
	for _, p := range allPackages(t) {
		if !slices.ContainsFunc(p.Syntax, func(f *ast.File) bool { return f.Doc != nil }) {
			t.Errorf("%s has no package comment", p.PkgPath)
		}
	}
}
