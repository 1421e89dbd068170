package manual

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

var update = flag.Bool("update", false, "rewrite the output and the listings that pages show")

// TestManual works through each page from top to bottom, as a reader would.
func TestManual(t *testing.T) {
	for _, probe := range []string{"cc -E -include gc/gc.h -xc /dev/null", "command -v clang", "command -v opt", "command -v llc"} {
		if err := exec.Command("sh", "-c", probe).Run(); err != nil {
			missingTool(t, fmt.Errorf("%s: %w", probe, err))
		}
	}
	c := readCheckout(t)
	c.install(t)
	t.Run("reference", func(t *testing.T) { testReference(t, c) })
	t.Run("harness", func(t *testing.T) { testHarness(t, c) })
	for _, p := range c.pages {
		if testing.Short() && p.path != "README.md" {
			continue
		}
		t.Run(p.path, func(t *testing.T) {
			t.Parallel()
			testPage(t, c, p)
		})
	}
}

func missingTool(t *testing.T, err error) {
	t.Helper()
	if os.Getenv("CI") == "true" {
		t.Fatal(err)
	}
	t.Skip(err)
}

func testPage(t *testing.T, c *checkout, p *page) {
	s, fresh := newShell(t, c), slices.Clone(p.source)
	for _, step := range p.steps {
		err := s.testStep(p, step)
		if outdated, ok := errors.AsType[stale](err); ok && *update {
			growth := len(fresh) - len(p.source)
			fresh = slices.Replace(fresh, step.start+growth, step.end+growth, []byte(outdated.actual)...)
		} else if errors.Is(err, errMissingTool) {
			missingTool(t, fmt.Errorf("%s: %w", p.position(step), err))
		} else if err != nil {
			t.Errorf("%s: %v", p.position(step), err)
		}
	}
	if !slices.Equal(fresh, p.source) {
		if err := os.WriteFile(filepath.Join(c.root, p.path), fresh, 0o644); err != nil {
			t.Fatal(err)
		}
	}
}

func newShell(t *testing.T, c *checkout) *shell {
	s := &shell{checkout: c, ctx: t.Context(), folder: t.TempDir()}
	text, err := s.read("testsuite/examples/" + example)
	if err = errors.Join(err, s.write(example, text), s.write(idleProgram, "main () = ()\n")); err != nil {
		t.Fatal(err)
	}
	return s
}

func (s *shell) testStep(p *page, step step) error {
	switch step.kind {
	case codeBlock:
		defer func() { s.current = "" }() // A cd lasts to the end of its block.
		return s.testBlock(p, step)
	case codeSpan:
		return s.testSpan(step.text)
	case hiddenFile:
		name, text, _ := strings.Cut(step.text, "\n")
		return s.write(name, text+"\n")
	default:
		_, err := s.run(step.text, 0)
		return err
	}
}
