package testsuite

import (
	"errors"
	"io/fs"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"
)

// testInterrupts signals pawnsc alone while it, or a process under it, waits to read from a
// named pipe. Once writing to the pipe fails, that process is gone.
func testInterrupts(t *testing.T, pawnsc string) {
	needTool(t, "cc")
	// A child would inherit a signal that this process ignores, but not one that it catches.
	caught := make(chan os.Signal, 1)
	for _, s := range []os.Signal{syscall.SIGINT, syscall.SIGHUP} {
		if signal.Ignored(s) {
			signal.Notify(caught, s)
		}
	}
	t.Cleanup(func() { signal.Stop(caught) })
	const main = "main :: () -> ()\nmain u = "
	files := map[string]string{
		"imports.pawns": "import pipe\n" + main + "u\n",
		"plain.pawns":   main + "u\n",
		"reads.pawns":   main + `as_C "{ FILE *f = fopen(getenv(\"PIPE\"), \"r\"); while (getc(f) != EOF) {} return 0; }"` + "\n",
		"includes.c":    "#include \"pipe.pawns\"\n",
		"stubborn-cc":   "trap '' TERM\n: > \"$TMPDIR/litter\"\ncat \"$PIPE\" & wait\n",
		"out":           "as it was",
	}
	for _, c := range []struct {
		signal syscall.Signal
		line   string
	}{
		{syscall.SIGINT, "build imports.pawns -o out"},
		{syscall.SIGTERM, "fix imports.pawns"},
		{syscall.SIGHUP, "precision imports.pawns --csv=out"},
		{syscall.SIGINT, "build plain.pawns includes.c -o out --dump-html=page"},
		{syscall.SIGTERM, "run plain.pawns includes.c"},
		{syscall.SIGHUP, "build plain.pawns includes.c -o out"},
		{syscall.SIGTERM, "build plain.pawns -o out --cc=sh\tstubborn-cc"},
		{syscall.SIGTERM, "run reads.pawns"},
		{syscall.SIGHUP, "bench --backend=c reads.pawns --svg=out"},
	} {
		t.Run(c.line, func(t *testing.T) {
			t.Parallel()
			dir := t.TempDir()
			path := filepath.Join(dir, "pipe.pawns")
			writeFiles(t, dir, files)
			if err := syscall.Mkfifo(path, 0o666); err != nil {
				t.Fatal(err)
			}
			before := filesUnder(dir)
			command := exec.CommandContext(t.Context(), pawnsc, strings.Split(c.line, " ")...)
			command.Dir, command.Env = dir, append(os.Environ(), "TMPDIR="+dir, "PIPE="+path)
			if err := command.Start(); err != nil {
				t.Fatal(err)
			}
			var pipe *os.File
			eventually(t, "something opens the pipe", func() bool {
				pipe, _ = os.OpenFile(path, os.O_WRONLY|syscall.O_NONBLOCK, 0)
				return pipe != nil
			})
			defer pipe.Close()
			if err := errors.Join(command.Process.Signal(c.signal), command.Wait()); command.ProcessState.Sys().(syscall.WaitStatus).Signal() != c.signal {
				t.Errorf("ended with %v, want %v", err, c.signal)
			}
			eventually(t, "its reader is gone", func() bool {
				_, err := pipe.WriteString("\n")
				return errors.Is(err, syscall.EPIPE)
			})
			if after := filesUnder(dir); !slices.Equal(before, after) || readProgram(t, filepath.Join(dir, "out")).Text != files["out"] {
				t.Errorf("out has changed, or the files: %v", after)
			}
		})
	}
}

func eventually(t *testing.T, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(time.Minute); !holds(); time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatal("waited in vain until " + what)
		}
	}
}

func filesUnder(dir string) []string {
	names, _ := fs.Glob(os.DirFS(dir), "*") // The pattern is valid.
	return names
}

func testClosedPipe(t *testing.T, pawnsc string) {
	for _, line := range []string{"help", "passes", "-dump-after=all examples/tree.pawns", "--emit=c examples/tree.pawns", "bench --list"} {
		reader, writer, err := os.Pipe()
		if err != nil {
			t.Fatal(err)
		}
		reader.Close()
		var said strings.Builder
		command := exec.Command(pawnsc, strings.Fields(line)...)
		command.Stdout, command.Stderr = writer, &said
		if err := command.Run(); command.ProcessState.Sys().(syscall.WaitStatus).Signal() != syscall.SIGPIPE || said.Len() > 0 {
			t.Errorf("%s: %v: %s", line, err, &said)
		}
		writer.Close()
	}
}
