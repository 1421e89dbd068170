package testsuite

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/txtar"
)

// The caps on one run of pawnsc. Time is that of the processor, so that a busy machine fails no test.
const (
	capKiB     = 4 << 20 // of address space
	capSeconds = 60
)

// capped runs pawnsc under the caps, and returns its exit status and standard error.
func capped(t *testing.T, pawnsc string, args ...string) (int, string) {
	ctx, cancel := context.WithTimeout(t.Context(), 5*capSeconds*time.Second)
	defer cancel()
	script := fmt.Sprintf(`ulimit -v %d && ulimit -t %d && exec "$@"`, capKiB, capSeconds)
	command := exec.CommandContext(ctx, "sh", slices.Concat([]string{"-c", script, "sh", pawnsc}, args)...)
	var stderr bytes.Buffer
	command.Stderr = &stderr
	if err := command.Run(); command.ProcessState == nil {
		t.Fatal(err)
	}
	t.Logf("%v: %v", args[:len(args)-1], command.ProcessState.UserTime()+command.ProcessState.SystemTime())
	return command.ProcessState.ExitCode(), stderr.String()
}

func wantLimit(t *testing.T, pawnsc, message string, args ...string) {
	t.Helper()
	status, stderr := capped(t, pawnsc, args...)
	if status != 1 || !regexp.MustCompile(`^[^\n]+:\d+:\d+: error\[limit\]: `).MatchString(stderr) || !strings.Contains(stderr, message) {
		t.Errorf("%v: want a limit error about %q, got status %d and\n%.600s", args, message, status, stderr)
	}
}

// grow repeats each «part» of a pattern n times, with № counting from 0 and ⊕ from 1. Ω is n.
func grow(pattern string, n int) string {
	pattern = strings.ReplaceAll(pattern, "Ω", strconv.Itoa(n))
	return regexp.MustCompile(`(?s)«.*?»`).ReplaceAllStringFunc(pattern, func(part string) string {
		part = strings.Trim(part, "«»")
		if !strings.ContainsAny(part, "№⊕") {
			return strings.Repeat(part, n)
		}
		var text strings.Builder
		for i := range n {
			text.WriteString(strings.ReplaceAll(strings.ReplaceAll(part, "№", strconv.Itoa(i)), "⊕", strconv.Itoa(i+1)))
		}
		return text.String()
	})
}

// testLimits tries the shapes of limits.txtar, which explains its own form.
func testLimits(t *testing.T, pawnsc string) {
	archive, err := txtar.ParseFile("limits.txtar")
	if err != nil {
		t.Fatal(err)
	}
	for turn, shape := range thinned(archive.Files) {
		var name string
		var within, past int
		head, message, _ := strings.Cut(shape.Name, ": ")
		if _, err := fmt.Sscan(head, &name, &within, &past); err != nil {
			t.Fatal(shape.Name, err)
		}
		write := func(t *testing.T, n int) string {
			t.Parallel()
			path := filepath.Join(t.TempDir(), name)
			if err := os.WriteFile(path, []byte(grow(string(shape.Data), n)), 0o666); err != nil {
				t.Fatal(err)
			}
			return path
		}
		if past > 0 && (*fullMatrix || !strings.HasSuffix(head, "slow")) {
			t.Run("past/"+name, func(t *testing.T) { wantLimit(t, pawnsc, message, "--emit=c", write(t, past)) })
		}
		if within > 0 && *fullMatrix {
			t.Run("within/"+name, func(t *testing.T) { wantAccepted(t, pawnsc, write(t, within), limitRoutes()) })
		} else if within > 0 {
			routes := limitRoutes()
			t.Run("small/"+name, func(t *testing.T) { wantAccepted(t, pawnsc, write(t, 1+within/100), routes[turn%len(routes):][:1]) })
		}
	}
	t.Run("endless", func(t *testing.T) { testEndlessFiles(t, pawnsc) })
	t.Run("imports", func(t *testing.T) { testImportChains(t, pawnsc) })
}

func limitRoutes() [][]string {
	return [][]string{
		{"--emit=c", "-O2"},
		{"--emit=c", "-O0", "--domain=unfolded"},
		{"--emit=llvm", "-O1", "--domain=folded"},
		{"run", "--backend=interp", "-O0", "--domain=types"},
	}
}

func wantAccepted(t *testing.T, pawnsc, path string, routes [][]string) {
	for _, args := range routes {
		if status, stderr := capped(t, pawnsc, append(args, path)...); status != 0 {
			t.Errorf("%v: got status %d and\n%.600s", args, status, stderr)
		}
	}
}

func testEndlessFiles(t *testing.T, pawnsc string) {
	t.Parallel()
	for _, command := range []string{"check", "run", "fix", "precision"} {
		wantLimit(t, pawnsc, "larger than 16 MiB", command, "/dev/zero")
	}
	folder := t.TempDir()
	importer := filepath.Join(folder, "a.pawns")
	if err := os.WriteFile(importer, []byte("import endless\n"), 0o666); err != nil {
		t.Fatal(err)
	}
	if err := os.Symlink("/dev/zero", filepath.Join(folder, "endless.pawns")); err != nil {
		t.Fatal(err)
	}
	wantLimit(t, pawnsc, "larger than 16 MiB", "check", importer)
}

func testImportChains(t *testing.T, pawnsc string) {
	t.Parallel()
	const length = 1000
	folder := t.TempDir()
	write := func(i int, text string) string {
		path := filepath.Join(folder, fmt.Sprintf("m%d.pawns", i))
		if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
		return path
	}
	for i := range length {
		write(i, fmt.Sprintf("import m%d\nf%d x = f%[1]d x\n", i+1, i))
	}
	root := filepath.Join(folder, "m0.pawns")
	write(length, fmt.Sprintf("f%d x = x\n", length))
	wantAccepted(t, pawnsc, root, limitRoutes()[:1])
	write(length, fmt.Sprintf("import m0\nf%d x = x\n", length))
	if status, stderr := capped(t, pawnsc, "check", root); status != 1 || !strings.Contains(stderr, "the imports form a cycle") {
		t.Errorf("got status %d and\n%.600s", status, stderr)
	}
}
