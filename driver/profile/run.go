// Package profile runs a program, and tells where its time and its cells go, by source function and line.
//
//	result, err := driver.New(driver.Options{Level: 2, Profile: true}).Build(ctx, file)
//	found, err := profile.Run(ctx, profile.Command{Built: result, Stdout: os.Stdout})
//	fmt.Print(found.Table(20))
package profile

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"syscall"
	"time"

	"pawns/driver"
)

// Command is one run of a program.
type Command struct {
	Built          *driver.Result // of a Build with Options.Profile
	CFiles         []string       // those of the options; other C counts under the line that calls it
	Config         string         // what reports call the options
	Args           []string
	Stdin          io.Reader
	Stdout, Stderr io.Writer
}

// Ending is how a run ended.
type Ending struct {
	Status      int    `json:"status"`           // as a shell has it: after a signal, 128 plus its number
	Signal      string `json:"signal,omitempty"` // in words, if one ended the program
	Interrupted bool   `json:"interrupted,omitempty"`
}

// String says what happened, after the subject "the program".
func (e Ending) String() string {
	switch {
	case e.Interrupted:
		return "was interrupted"
	case e.Signal != "":
		return fmt.Sprintf("was ended by a signal (%s)", e.Signal)
	}
	return fmt.Sprint("exited with status ", e.Status)
}

// Run runs the program once. However that ends, even with ctx, the profile has what happened until then.
func Run(ctx context.Context, c Command) (*Profile, error) {
	if c.Built == nil || c.Built.Executable == "" || !c.Built.Unit.Profiled {
		return nil, errors.New("the program was not built with Options.Profile")
	}
	code, err := readCode(c.Built.Executable)
	if err != nil {
		return nil, err
	}
	file, err := os.CreateTemp("", "pawnsc-profile-")
	if err != nil {
		return nil, fmt.Errorf("cannot make a temporary file; check $TMPDIR: %w", err)
	}
	defer file.Close()
	defer os.Remove(file.Name()) // Most often the program has done so.
	state, err := c.execute(ctx, file.Name())
	if err != nil {
		return nil, err
	}
	p := &Profile{Program: c.Built.Unit.Root.Name, Config: c.Config, Ending: endingOf(state)}
	p.Interrupted = p.Interrupted || ctx.Err() != nil
	p.CPUTime = state.UserTime() + state.SystemTime()
	recorded, err := readRecord(file, c.Built.Unit.Low.CounterWords())
	if err != nil {
		return nil, err
	}
	if len(recorded.modules) == 0 && !p.Interrupted {
		return nil, fmt.Errorf("the program %v before it could record a profile", p.Ending)
	}
	p.summarise(newAttributor(c, code, recorded).events())
	return p, nil
}

func (c Command) execute(ctx context.Context, recordPath string) (*os.ProcessState, error) {
	process := exec.CommandContext(ctx, c.Built.Executable, c.Args...)
	process.Args[0] = c.Built.Unit.Root.Name
	process.Stdin, process.Stdout, process.Stderr = c.Stdin, c.Stdout, c.Stderr
	process.Env = append(os.Environ(), "PAWNS_PROFILE="+recordPath)
	process.Cancel = func() error { return process.Process.Signal(syscall.SIGTERM) }
	process.WaitDelay = time.Second
	if err := process.Run(); process.ProcessState == nil {
		return nil, fmt.Errorf("cannot run %s: %w", c.Built.Executable, err)
	}
	return process.ProcessState, nil
}

func endingOf(state *os.ProcessState) Ending {
	if status, ok := state.Sys().(syscall.WaitStatus); ok && status.Signaled() {
		return Ending{128 + int(status.Signal()), status.Signal().String(), status.Signal() == syscall.SIGINT}
	}
	return Ending{Status: state.ExitCode()}
}
