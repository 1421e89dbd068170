package toolchain

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"syscall"
	"time"
)

// run returns what the tool says. If ctx ends first, neither the tool, nor a process that
// it started, nor a temporary file of theirs is left.
func (cc *CC) run(ctx context.Context, args ...string) (output string, err error) {
	command := exec.CommandContext(ctx, cc.command[0], slices.Concat(cc.command[1:], args)...)
	command.Env = append(os.Environ(), "LANGUAGE=C")   // The linker's messages are read.
	if scratch, err := temporaryFolder(); err == nil { // If there is none, the tool has its own ways.
		defer os.RemoveAll(scratch)
		command.Env = append(command.Env, "TMPDIR="+scratch)
	}
	// gcc does not pass a signal on to cc1, so all of a tool's processes are one group.
	command.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	command.Cancel = func() error { return syscall.Kill(-command.Process.Pid, syscall.SIGTERM) }
	command.WaitDelay = time.Second
	said, err := command.CombinedOutput()
	if ctx.Err() != nil {
		if command.Process != nil {
			_ = syscall.Kill(-command.Process.Pid, syscall.SIGKILL) // Most often none is left.
		}
		return "", ctx.Err()
	}
	if _, exited := errors.AsType[*exec.ExitError](err); exited {
		return "", &Failure{cc.command[0], string(said), err}
	}
	return string(said), err
}

// temporaryFolder makes one, and returns a path that no tool takes for a flag.
func temporaryFolder() (string, error) {
	parent, err := filepath.Abs(os.TempDir())
	if err != nil {
		return "", err
	}
	dir, err := os.MkdirTemp(parent, "pawnsc-")
	if err != nil {
		return "", fmt.Errorf("cannot make a temporary folder; check $TMPDIR: %w", err)
	}
	return dir, nil
}
