package structure

import (
	"fmt"
	"go/ast"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/sebdah/goldie/v2"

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
			allowed = append(allowed, "bench", "testsuite") // Nothing can import a command, so this closes no circle.
		}
		for path := range p.Imports {
			if !slices.Contains(allowed, folder(path)) {
				t.Errorf("%s may not import %s", p.PkgPath, path)
			}
		}
	}
}

// TestFilesAreShort is a loose guard against a file with several jobs. One job may take a few hundred lines.
func TestFilesAreShort(t *testing.T) {
	const most = 600
	for _, p := range allPackages(t) {
		for _, syntax := range p.Syntax {
			if file := p.Fset.File(syntax.Pos()); file.LineCount() > most {
				t.Errorf("%s has %d lines: split it by job, to at most %d", file.Name(), file.LineCount(), most)
			}
		}
	}
}

// TestPassesHaveTheirFiles finds the file of each pass by its name, and keeps the list
// that `pawnsc passes` shows. After a pass is added or moved, -update writes it again.
func TestPassesHaveTheirFiles(t *testing.T) {
	var list strings.Builder
	for _, pass := range passes.Pipeline() {
		name := strings.ReplaceAll(strings.TrimSuffix(pass.Name, "-late"), "-", "_") + ".go"
		found := slices.Concat(glob("passes/*/"+name), glob("passes/internal/*/"+name))
		if len(found) != 1 {
			t.Fatalf("the pass %s needs one file named %s in a package under passes, and has %v", pass.Name, name, found)
		}
		fmt.Fprintln(&list, pass.Name, found[0])
	}
	goldie.New(t, goldie.WithFixtureDir(filepath.Join(root, "driver/pawnsc")), goldie.WithNameSuffix(".txt")).Assert(t, "pass_files", []byte(list.String()))
}

func glob(pattern string) []string {
	found, _ := fs.Glob(os.DirFS(root), pattern) // It fails only on a malformed pattern.
	return found
}

// TestLayoutListsThePackages keeps the table of docs/architecture.md equal to the folders under passes.
func TestLayoutListsThePackages(t *testing.T) {
	page, err := os.ReadFile(filepath.Join(root, "docs/architecture.md"))
	if err != nil {
		t.Fatal(err)
	}
	_, table, _ := strings.Cut(string(page), "| under `passes/` |")
	table, _, _ = strings.Cut(table, "\n\n")
	var listed, present []string
	for _, column := range regexp.MustCompile(`(?m)^\|[^|]*`).FindAllString(table, -1) {
		listed = append(listed, regexp.MustCompile(`[a-z/]+`).FindAllString(column, -1)...)
	}
	for _, file := range slices.Concat(glob("passes/*/*.go"), glob("passes/internal/*/*.go"), glob("passes/internal/*/*/*.go")) {
		parts := strings.Split(file, "/")
		if parts[1] == "internal" {
			parts[1] += "/" + parts[2]
		}
		present = append(present, parts[1])
	}
	for _, name := range slices.Compact(present) {
		if !slices.Contains(listed, name) {
			t.Errorf("docs/architecture.md does not list passes/%s", name)
		}
	}
	for _, name := range listed {
		if !slices.Contains(present, name) {
			t.Errorf("docs/architecture.md lists passes/%s, which is not a package", name)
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
