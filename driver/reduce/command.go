package reduce

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"time"

	"pawns/driver"
	"pawns/driver/internal/loader"
	"pawns/ir/source"
	"pawns/passes"
)

// Command tests candidates by running a program, with the path of the candidate as its last argument.
// That path has the name of the original, in a temporary folder where the original's neighbours can be seen too.
type Command struct {
	// Timeout is how long one run may take. If it is 0, the first run may take a minute,
	// and each later one ten times as long as that took, or two seconds if that is more.
	Timeout time.Duration
	// TimedOut counts the runs that were stopped. The test does not hold of their candidates.
	TimedOut int
	// Failure says why the latest run did not succeed, with the end of what it printed.
	Failure error
	// Inputs has the paths of the original and of the modules that it imports.
	Inputs []string

	words         []string
	original      *source.File
	scratch, path string
}

// NewCommand prepares to run a program, which is the first of the words, on versions of a file. Call Close afterwards.
func NewCommand(original *source.File, words []string) (_ *Command, err error) {
	if len(words) == 0 {
		return nil, errors.New("there is no command to run")
	} else if _, err := exec.LookPath(words[0]); err != nil {
		return nil, cannotRun(words[0], err)
	}
	c := &Command{words: words, original: original, Inputs: inputsOf(original)}
	if c.scratch, err = os.MkdirTemp("", "pawnsc-reduce-"); err != nil {
		return nil, err
	}
	if err := c.mirror(); err != nil {
		return nil, errors.Join(err, c.Close())
	}
	return c, nil
}

func cannotRun(program string, err error) error {
	for errors.Unwrap(err) != nil {
		err = errors.Unwrap(err)
	}
	if errors.Is(err, syscall.ENOEXEC) {
		return fmt.Errorf("cannot run %s: it is no program, and has no #! line; try `sh %[1]s`", program)
	}
	return fmt.Errorf("cannot run %s: %w", program, err)
}

// inputsOf runs no pass after the imports are read, since the file may be one on which the compiler hangs.
func inputsOf(file *source.File) []string {
	pipeline := passes.Pipeline()
	last := slices.IndexFunc(pipeline, func(pass passes.Pass) bool { return pass.Name == "resolve-imports" })
	result, _ := (&driver.Compiler{Pipeline: pipeline[:last+1]}).Check(version(file, file.Text))
	return result.Sources
}

// mirror makes the scratch folder stand for the root of the file system, so that an import of ../lib
// still works. The modules are copies, which the command may change. The other neighbours are links.
func (c *Command) mirror() error {
	home, name := loader.Identity(filepath.Dir(c.original.Name)), filepath.Base(c.original.Name)
	if strings.HasPrefix(name, "<") { // as for standard input
		name = "input.pawns"
	}
	c.path = filepath.Join(c.scratch, home, name)
	if err := os.MkdirAll(filepath.Dir(c.path), 0o777); err != nil {
		return err
	}
	for _, module := range c.Inputs {
		text, err := os.ReadFile(module)
		if copy := filepath.Join(c.scratch, module); err == nil {
			if err := cmp.Or(os.MkdirAll(filepath.Dir(copy), 0o777), os.WriteFile(copy, text, 0o666)); err != nil {
				return err
			}
		}
	}
	neighbours, _ := os.ReadDir(home) // One that cannot be listed still has its modules.
	for _, entry := range neighbours {
		// What the command might write beside a candidate must not go through a link to the user's files.
		if !entry.IsDir() && !slices.Contains([]string{".pawns", ".pns", ".h", ".c"}, filepath.Ext(entry.Name())) {
			continue
		}
		path := filepath.Join(home, entry.Name())
		if err := os.Symlink(path, filepath.Join(c.scratch, path)); err != nil && !errors.Is(err, os.ErrExist) {
			return err
		}
	}
	return nil
}

// Close removes the temporary folder.
func (c *Command) Close() error { return os.RemoveAll(c.scratch) }

// Test is a [Test] that holds if the command exits with 0. The first candidate should be the original.
func (c *Command) Test(ctx context.Context, candidate *source.File) (bool, error) {
	// The last run may have left anything at this path.
	if err := cmp.Or(os.RemoveAll(c.path), os.WriteFile(c.path, c.original.Encode(candidate.Text), 0o666)); err != nil {
		return false, err
	}
	limit := cmp.Or(c.Timeout, time.Minute)
	limited, cancel := context.WithTimeout(ctx, limit)
	defer cancel()
	var output tail
	run := exec.CommandContext(limited, c.words[0], append(slices.Clone(c.words[1:]), c.path)...)
	run.Stdout, run.Stderr = &output, &output
	// A script does not pass a signal on, so all that it starts is one group.
	run.SysProcAttr, run.WaitDelay = &syscall.SysProcAttr{Setpgid: true}, 100*time.Millisecond
	start := time.Now()
	err := run.Run()
	if run.Process != nil {
		_ = syscall.Kill(-run.Process.Pid, syscall.SIGKILL) // Most often nothing is left.
	}
	if c.Timeout == 0 {
		c.Timeout = max(2*time.Second, 10*time.Since(start)).Round(time.Second)
	}
	switch {
	case ctx.Err() != nil:
		return false, ctx.Err()
	case run.ProcessState != nil && run.ProcessState.Success():
		c.Failure = nil
	case limited.Err() != nil:
		c.TimedOut++
		c.Failure = fmt.Errorf("it did not end in %v%s", limit, &output)
	case run.ProcessState == nil:
		return false, cannotRun(c.words[0], err)
	default:
		c.Failure = fmt.Errorf("%v%s", run.ProcessState, &output)
	}
	return c.Failure == nil, nil
}

// tail keeps the end of what is written to it.
type tail struct{ kept []byte }

func (t *tail) Write(data []byte) (int, error) {
	const most = 2000
	t.kept = append(t.kept, data...)
	t.kept = t.kept[max(0, len(t.kept)-most):]
	return len(data), nil
}

func (t *tail) String() string {
	if text := strings.TrimSpace(string(t.kept)); text != "" {
		return ", after printing:\n" + text
	}
	return ""
}
