// Package weaken builds a test binary in which rules of the compiler can be switched off one
// at a time, to show that a test would notice. A directive, on a line of its own just above
// a rule, names the weakening and says what it does:
//
//	//rule:skip NAME     leaves out the statement
//	//rule:false NAME    makes the value false
//	//rule:true NAME     makes the value true
//	//rule:nil NAME      makes the value the zero of its type
//
// The value is the condition of an if or of a case of a switch with no tag, or the one value
// of an assignment or a return. It is still evaluated. NAME is any text, and all the directives
// that have one name are switched on together.
//
// The source changes only in an overlay of the go command, so the product has just the comments.
package weaken

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
)

// These environment variables control a Binary.
const (
	nameVariable  = "PAWNS_WEAKENED_RULE"
	timesVariable = "PAWNS_WEAKENED_TIMES"
)

// Binary is the path of a test binary with every weakening in it.
type Binary string

// Command runs the binary with the named weakening on.
func (b Binary) Command(ctx context.Context, name string, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, string(b), args...)
	cmd.Env = append(os.Environ(), nameVariable+"="+name)
	return cmd
}

// AtMost is an entry for the environment of a Command. With it the rule holds again
// once it has been broken so many times in a package.
func AtMost(times int) string { return fmt.Sprint(timesVariable, "=", times) }

// Check reports the directives under root that are malformed or not listed, and the listed names that have none.
func Check(root string, listed []string) error {
	files, err := find(root)
	if err != nil {
		return err
	}
	var faults []error
	found := map[string]bool{}
	for _, f := range files {
		for _, d := range f.directives {
			if found[d.name] = true; !slices.Contains(listed, d.name) {
				faults = append(faults, fmt.Errorf("%s: no test lists %q", d.at, d.name))
			}
		}
	}
	for _, name := range listed {
		if !found[name] {
			faults = append(faults, fmt.Errorf("no directive is named %q", name))
		}
	}
	return errors.Join(faults...)
}

// Build compiles the tests of a package of the module at root, into the folder scratch.
func Build(ctx context.Context, root, pkg, scratch string) (Binary, error) {
	root, err := filepath.Abs(root)
	if err != nil {
		return "", err
	}
	files, err := find(root)
	if err != nil {
		return "", err
	}
	texts := map[string]string{}
	for _, f := range files {
		texts[f.path] = f.weakened()
		texts[filepath.Join(filepath.Dir(f.path), "weakened_rule.go")] = fmt.Sprintf(switches, f.pkg, nameVariable, timesVariable)
	}
	overlay, err := writeOverlay(scratch, texts)
	if err != nil {
		return "", err
	}
	binary := filepath.Join(scratch, "weakened.test")
	build := exec.CommandContext(ctx, "go", "test", "-c", "-vet=off", "-overlay", overlay, "-o", binary, pkg)
	build.Dir = root
	if output, err := build.CombinedOutput(); err != nil {
		return "", fmt.Errorf("%w\n%s", err, output)
	}
	return Binary(binary), nil
}

func writeOverlay(scratch string, texts map[string]string) (string, error) {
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
	path := filepath.Join(scratch, "overlay.json")
	return path, os.WriteFile(path, encoded, 0o600)
}

// weakened returns the text of f with a switch around each rule. No line moves.
func (f *file) weakened() string {
	type insertion struct {
		at   int
		text string
	}
	var insertions []insertion
	for _, d := range f.directives {
		before, after := fmt.Sprintf("weakened_%s(%q, ", d.kind, d.name), ")"
		if d.kind == skip {
			before, after = fmt.Sprintf("if !weakenedNow(%q) { ", d.name), "}"
		}
		insertions = append(insertions, insertion{d.from, before}, insertion{d.to, after})
	}
	// Where a value ends its statement, the ) must come before the }.
	slices.SortFunc(insertions, func(a, b insertion) int { return cmp.Or(a.at-b.at, cmp.Compare(a.text, b.text)) })
	text := f.text
	for _, i := range slices.Backward(insertions) {
		text = text[:i.at] + i.text + text[i.at:]
	}
	return text
}

// switches is a further file for each package that has a directive.
const switches = `package %s

import ("os"; "strconv"; "sync/atomic")

var (
	weakenedName    = os.Getenv(%q)
	weakenedMost, _ = strconv.ParseInt(os.Getenv(%q), 10, 64)
	weakenedTimes   atomic.Int64
)

func weakenedNow(name string) bool {
	return name == weakenedName && (weakenedMost == 0 || weakenedTimes.Add(1) <= weakenedMost)
}

func weakened_false(name string, value bool) bool { return value && !weakenedNow(name) }
func weakened_true(name string, value bool) bool  { return value || weakenedNow(name) }

func weakened_nil[T any](name string, value T) (zero T) {
	if weakenedNow(name) {
		return zero
	}
	return value
}
`
