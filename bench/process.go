package bench

import (
	"bytes"
	"cmp"
	"context"
	_ "embed"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"time"
)

//go:embed launcher/launcher.c
var launcherSource string

// groupCommand is a command whose children stop with it when ctx is done.
func groupCommand(ctx context.Context, args ...string) *exec.Cmd {
	command := exec.CommandContext(ctx, args[0], args[1:]...)
	command.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	command.Cancel = func() error { return syscall.Kill(-command.Process.Pid, syscall.SIGKILL) }
	command.WaitDelay = time.Second
	return command
}

func (s *session) buildLauncher(ctx context.Context) error {
	for _, name := range []string{s.Configs[0].Options.CC, os.Getenv("CC"), "cc", "gcc", "clang"} {
		if path, err := exec.LookPath(name); err == nil {
			path, err = filepath.Abs(path)
			if err != nil {
				return err
			}
			dir, err := s.compile(ctx, peer{file: "launcher.c", command: []string{path, "launcher.c"}}, []byte(launcherSource))
			s.launcher = filepath.Join(dir, executableFile)
			return cmp.Or(ctx.Err(), err)
		}
	}
	return errors.New("measuring needs a C compiler: install gcc or clang")
}

// outcome is what one run printed and used.
type outcome struct {
	stdout     *output
	stderr     tail
	cpuSeconds float64
	peakBytes  int64
}

// execute runs an entry once. The error says how the run failed.
func (s *session) execute(ctx context.Context, e *entry, gcStats string) (*outcome, error) {
	if s.Timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, s.Timeout)
		defer cancel()
	}
	usageFile, run := filepath.Join(s.dir, "usage"), &outcome{stdout: newOutput(nil)}
	command := groupCommand(ctx, slices.Concat([]string{s.launcher, usageFile}, e.command)...)
	command.Stdin, command.Stdout, command.Stderr = bytes.NewReader(e.program.Input), run.stdout, &run.stderr
	command.Env = append(os.Environ(), "PAWNS_GC_STATS="+gcStats)
	if err := command.Run(); err != nil && ctx.Err() != nil {
		return nil, fmt.Errorf("did not finish in %v", s.Timeout)
	} else if err != nil {
		return nil, run.failure(err.Error())
	}
	usage, err := os.ReadFile(usageFile)
	if err != nil {
		return nil, err
	}
	var status syscall.WaitStatus
	_, err = fmt.Sscan(string(usage), &status, &run.cpuSeconds, &run.peakBytes)
	switch {
	case status.Signaled():
		return nil, run.failure(fmt.Sprint("ended by a signal: ", status.Signal()))
	case status.ExitStatus() != 0:
		return nil, run.failure(fmt.Sprint("exit status ", status.ExitStatus()))
	}
	return run, err
}

func (o *outcome) failure(how string) error {
	said, _, _ := strings.Cut(string(o.stderr), heapLinePrefix)
	return errors.New(strings.TrimSpace(how + "\n" + said))
}
