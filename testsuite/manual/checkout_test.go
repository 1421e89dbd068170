package manual

import (
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// checkout is the source tree, and the pawnsc that was built from it.
type checkout struct {
	root       string
	bin, cache string
	pages      []*page
	testFiles  map[string]string   // the text of each _test.go file, by its path from the root
	flags      map[string][]string // the long flags of each command; "" is pawnsc with none
	benchmarks []string
}

// readCheckout lists every folder, so that go test forgets its cached result when any file changes.
func readCheckout(t *testing.T) *checkout {
	root, err := filepath.Abs("../..")
	if err != nil {
		t.Fatal(err)
	}
	c := &checkout{root: root, testFiles: map[string]string{}}
	isPage := regexp.MustCompile(`^(README\.md|docs/.*\.md|.*/README\.md)$`)
	err = fs.WalkDir(os.DirFS(root), ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && name == ".git":
			return fs.SkipDir
		case isPage.MatchString(name):
			source, err := os.ReadFile(filepath.Join(root, name))
			c.pages = append(c.pages, parsePage(name, source))
			return err
		case strings.HasSuffix(name, "_test.go"):
			source, err := os.ReadFile(filepath.Join(root, name))
			c.testFiles[name] = string(source)
			return err
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return c
}

// quickCC is a C compiler that does not optimise, since each benchmark compiles the runtime again.
const quickCC = "quick-cc"

// install builds pawnsc, and asks it for its commands and flags.
func (c *checkout) install(t *testing.T) {
	c.bin, c.cache = t.TempDir(), t.TempDir()
	build := exec.Command("go", "install", "./driver/pawnsc")
	build.Dir, build.Env = c.root, c.environment()
	if output, err := build.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	if err := os.WriteFile(filepath.Join(c.bin, quickCC), []byte("#!/bin/sh\nexec cc \"$@\" -O0\n"), 0o777); err != nil {
		t.Fatal(err)
	}
	const flagLine = `(?m)^ +(?:-\w, )?--([\w-]+)`
	overview := c.ask(t, "help")
	c.flags = map[string][]string{"": captures(flagLine, overview)}
	usage, _, _ := strings.Cut(overview, "\n\n")
	for _, command := range captures(`(?m)^  pawnsc ([a-z]+)`, usage) {
		c.flags[command] = captures(flagLine, c.ask(t, "help", command))
	}
	c.benchmarks = strings.Fields(c.ask(t, "bench", "--list"))
}

func (c *checkout) ask(t *testing.T, args ...string) string {
	output, err := exec.Command(filepath.Join(c.bin, "pawnsc"), args...).Output()
	if err != nil {
		t.Fatalf("pawnsc %v: %v", args, err)
	}
	return string(output)
}

func (c *checkout) environment() []string {
	return append(os.Environ(), "PATH="+c.bin+string(os.PathListSeparator)+os.Getenv("PATH"),
		"GOBIN="+c.bin, "PAWNSC_CACHE="+c.cache, "GOWORK=", "DEBUGINFOD_URLS=")
}

func (c *checkout) page(name string) *page {
	for _, p := range c.pages {
		if p.path == name {
			return p
		}
	}
	return nil
}

// testSource joins the test files of the packages that a pattern such as ./papers/... names.
func (c *checkout) testSource(pattern string) (string, error) {
	folder, below := strings.CutSuffix(pattern, "/...")
	folder = path.Clean(folder)
	var source strings.Builder
	for name, text := range c.testFiles {
		if path.Dir(name) == folder || below && (folder == "." || strings.HasPrefix(name, folder+"/")) {
			source.WriteString(text)
		}
	}
	if source.Len() == 0 {
		return "", fmt.Errorf("%s has no tests", pattern)
	}
	return source.String(), nil
}

// captures gives the first group of each match.
func captures(pattern, text string) (found []string) {
	for _, match := range regexp.MustCompile(pattern).FindAllStringSubmatch(text, -1) {
		found = append(found, match[1])
	}
	return found
}
