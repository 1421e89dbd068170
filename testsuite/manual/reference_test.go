package manual

import (
	"io/fs"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func TestLinksResolve(t *testing.T) {
	c := readCheckout(t)
	for _, p := range c.pages {
		for _, link := range p.links {
			if strings.Contains(link, "://") {
				continue
			}
			file, anchor, _ := strings.Cut(link, "#")
			target := p.path
			if file != "" {
				target = path.Join(path.Dir(p.path), file)
			}
			if _, err := os.Stat(filepath.Join(c.root, target)); err != nil {
				t.Errorf("%s links to %s, which does not exist", p.path, link)
			} else if there := c.page(target); anchor != "" && (there == nil || !there.anchors[anchor]) {
				t.Errorf("%s links to %s, but there is no such heading", p.path, link)
			}
		}
	}
}

// TestEveryPageIsListed looks in the tables of the nearest README above each page.
func TestEveryPageIsListed(t *testing.T) {
	c := readCheckout(t)
	for _, p := range c.pages {
		if p.path == "README.md" {
			continue
		}
		folder := path.Dir(path.Dir(p.path))
		for c.page(path.Join(folder, "README.md")) == nil {
			folder = path.Dir(folder)
		}
		index := c.page(path.Join(folder, "README.md"))
		if !slices.Contains(captures(`(?m)^\| \[.*?\]\((.*?)\)`, string(index.source)), strings.TrimPrefix(p.path, folder+"/")) {
			t.Errorf("%s has no row for %s", index.path, p.path)
		}
	}
}

// testReference looks for every command, flag and diagnostic code that pawnsc knows.
func testReference(t *testing.T, c *checkout) {
	commandLine := c.page("docs/command-line.md")
	for command, flags := range c.flags {
		// A command's row may link to a page that has its own flags.
		row := captures("(?m)^(\\| `pawnsc "+command+".*)", string(commandLine.source))
		if row == nil {
			t.Errorf("%s has no row for pawnsc %s", commandLine.path, command)
			continue
		}
		described := commandLine.spans()
		for _, name := range captures(`\(([\w-]+\.md)`, row[0]) {
			if linked := c.page("docs/" + name); linked != nil {
				described = append(described, linked.spans()...)
			}
		}
		for _, name := range flags {
			if !slices.Contains(longFlags(strings.Join(described, "\n")), name) {
				t.Errorf("neither %s nor the page of pawnsc %s has --%s", commandLine.path, command, name)
			}
		}
	}
	codes := captures(`(?m)^\s*(\S+)`, c.ask(t, "explain"))
	if len(codes) == 0 || len(c.flags["build"]) == 0 {
		t.Fatal("pawnsc lists no codes, or no flags")
	}
	for _, code := range codes {
		if !strings.Contains(string(c.page("docs/language.md").source), "\n| `"+code+"` |") {
			t.Errorf("docs/language.md has no row for the code %s", code)
		}
	}
}

func (p *page) spans() (texts []string) {
	for _, step := range p.steps {
		if step.kind == codeSpan {
			texts = append(texts, step.text)
		}
	}
	return texts
}

// TestExampleModules keeps the examples of extending pawnsc on their pages, and short enough to read there.
func TestExampleModules(t *testing.T) {
	const maxLines = 99
	c := readCheckout(t)
	page := string(c.page("docs/extending.md").source) + string(c.page("docs/fuzzing.md").source)
	programs, _ := fs.Glob(os.DirFS(c.root), "docs/examples/*/main.go")
	if len(programs) == 0 {
		t.Error("there are no examples")
	}
	for _, program := range programs {
		module := path.Dir(program)
		if !strings.Contains(page, "listing: "+program) || !strings.Contains(page, "$ cd "+module+"\n$ go run .") {
			t.Errorf("docs/extending.md should list and run %s", program)
		}
		lines := 0
		files, _ := filepath.Glob(filepath.Join(c.root, module, "*.go"))
		for _, file := range files {
			text, err := os.ReadFile(file)
			if err != nil {
				t.Fatal(err)
			}
			lines += strings.Count(string(text), "\n")
		}
		if lines > maxLines {
			t.Errorf("%s has %d lines of Go, and should have at most %d", module, lines, maxLines)
		}
		vet := exec.Command("go", "vet", ".")
		vet.Dir, vet.Env = filepath.Join(c.root, module), append(os.Environ(), "GOWORK=")
		if output, err := vet.CombinedOutput(); err != nil {
			t.Errorf("go vet in %s: %v\n%s", module, err, output)
		}
	}
}
