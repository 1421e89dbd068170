// Package weaken builds a test binary in which rules of an analysis can be switched
// off one at a time, to show that a test would notice. The source is patched only
// in an overlay of the go command, so the product has no trace of it.
package weaken

import (
	"context"
	"encoding/json"
	"fmt"
	"go/parser"
	"go/token"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
)

// Patch weakens one rule.
type Patch struct {
	Name string
	File string // from the root of the module
	// Old must be in the file just once. New replaces it; there $old stands for Old,
	// and $weak for whether this patch is switched on.
	Old, New string
}

// Skip leaves out a statement.
func Skip(name, file, statement string) Patch {
	return Patch{name, file, statement, "if !$weak { $old }"}
}

// Never makes a condition false.
func Never(name, file, condition string) Patch {
	return Patch{name, file, condition, "(!$weak && ($old))"}
}

// Always makes a condition true.
func Always(name, file, condition string) Patch {
	return Patch{name, file, condition, "($weak || ($old))"}
}

// variable is the environment variable that names the patch to switch on.
const variable = "PAWNS_WEAKENED_RULE"

// Binary is the path of a test binary with patches in it.
type Binary string

// Command runs the binary with the named patch on.
func (b Binary) Command(ctx context.Context, patch string, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, string(b), args...)
	cmd.Env = append(os.Environ(), variable+"="+patch)
	return cmd
}

// Build compiles the tests of a package of the module at root, into the folder scratch.
// A patch that no longer applies is an error.
func Build(ctx context.Context, root, pkg, scratch string, patches []Patch) (Binary, error) {
	root, err := filepath.Abs(root)
	if err != nil {
		return "", err
	}
	texts, err := patched(root, patches)
	if err != nil {
		return "", err
	}
	overlay := struct{ Replace map[string]string }{map[string]string{}}
	for path, text := range texts {
		overlay.Replace[path] = filepath.Join(scratch, strconv.Itoa(len(overlay.Replace))+".go")
		if err := os.WriteFile(overlay.Replace[path], []byte(text), 0o600); err != nil {
			return "", err
		}
	}
	encoded, err := json.Marshal(overlay)
	if err != nil {
		return "", err
	}
	overlayPath, binary := filepath.Join(scratch, "overlay.json"), filepath.Join(scratch, "weakened.test")
	if err := os.WriteFile(overlayPath, encoded, 0o600); err != nil {
		return "", err
	}
	build := exec.CommandContext(ctx, "go", "test", "-c", "-vet=off", "-overlay", overlayPath, "-o", binary, pkg)
	build.Dir = root
	if output, err := build.CombinedOutput(); err != nil {
		return "", fmt.Errorf("%w\n%s", err, output)
	}
	return Binary(binary), nil
}

// patched returns the new text of each file, and one more file for each package to read the switch.
func patched(root string, patches []Patch) (map[string]string, error) {
	texts := map[string]string{}
	for _, p := range patches {
		path := filepath.Join(root, p.File)
		if texts[path] == "" {
			text, err := os.ReadFile(path)
			if err != nil {
				return nil, err
			}
			file, err := parser.ParseFile(token.NewFileSet(), path, text, parser.PackageClauseOnly)
			if err != nil {
				return nil, err
			}
			texts[path] = string(text)
			texts[filepath.Join(filepath.Dir(path), "weakened_rule.go")] =
				fmt.Sprintf("package %s\nimport \"os\"\nvar weakenedRule = os.Getenv(%q)\n", file.Name, variable)
		}
		if n := strings.Count(texts[path], p.Old); n != 1 {
			return nil, fmt.Errorf("the patch %q no longer applies: %s has `%s` %d times", p.Name, p.File, p.Old, n)
		}
		guarded := strings.NewReplacer("$old", p.Old, "$weak", fmt.Sprintf("(weakenedRule == %q)", p.Name)).Replace(p.New)
		texts[path] = strings.Replace(texts[path], p.Old, guarded, 1)
	}
	return texts, nil
}
