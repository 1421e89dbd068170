package judge

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os/exec"
	"regexp"
	"strings"

	"pawns/driver"
	"pawns/ir/interp"
	"pawns/ir/source"
)

// Outcome is all that the routes must agree on.
type Outcome struct {
	Stdout, Stderr string
	Status         int // -1 for a signal
}

func (o Outcome) String() string {
	return fmt.Sprintf("status %d, standard error %q, output %q", o.Status, o.Stderr, o.Stdout)
}

// Difference is an outcome that is not the wanted one.
type Difference struct{ Got, Want Outcome }

func (d *Difference) Error() string { return fmt.Sprintf("\n got %v\nwant %v", d.Got, d.Want) }

// Differs returns a *Difference, unless the outcome is the wanted one.
func (o Outcome) Differs(want Outcome) error {
	if o == want {
		return nil
	}
	return &Difference{o, want}
}

const (
	// referenceSteps stops a generated program that has tied a knot and follows it.
	referenceSteps = 200_000
	// RouteSteps is enough for a program that has an [Answer], whatever a correct pass has made of it.
	RouteSteps = 100 * referenceSteps
)

// ErrNoAnswer says that a generated program gives nothing to compare.
var ErrNoAnswer = errors.New("the program is rejected or does not end")

// Answer interprets a program as it was checked. The compiler must be at level 0.
func Answer(reference *driver.Compiler, file *source.File) (want Outcome, err error) {
	result, err := reference.Prepare(file)
	if err == nil {
		want, err = Interpret(result, interp.Options{Steps: referenceSteps})
	}
	if errors.Is(err, driver.ErrRejected) || errors.Is(err, interp.ErrSteps) {
		err = ErrNoAnswer
	}
	return want, err
}

// Interpret runs the Core of a result, and collects what it prints.
func Interpret(result *driver.Result, options interp.Options) (Outcome, error) {
	var stdout, stderr capture
	options.Stdout, options.Stderr = &stdout, &stderr
	status, err := result.Interpret(options)
	return Outcome{stdout.text.String(), stderr.text.String(), status}, err
}

// Execute runs a compiled program, with no environment but the one given, and collects what it prints.
func Execute(ctx context.Context, executable string, input []byte, env []string, args ...string) (Outcome, error) {
	var stdout, stderr capture
	program := exec.CommandContext(ctx, executable, args...)
	program.Env = append([]string{}, env...) // Not nil, so that no setting is inherited.
	program.Stdin, program.Stdout, program.Stderr = bytes.NewReader(input), &stdout, &stderr
	if err := program.Run(); program.ProcessState == nil {
		return Outcome{}, err
	}
	return Outcome{stdout.text.String(), stderr.text.String(), program.ProcessState.ExitCode()}, ctx.Err()
}

// capture keeps the start of an output, since wrong code may print for ever.
type capture struct{ text strings.Builder }

func (c *capture) Write(data []byte) (int, error) {
	const most = 64 << 20
	c.text.Write(data[:min(len(data), most-c.text.Len())])
	return len(data), nil
}

// Stated returns what follows a keyword in the comments of a program.
func Stated(file *source.File, keyword string) (values []string) {
	for _, m := range regexp.MustCompile(`(?m)^(?:--|%) `+keyword+` (.+)$`).FindAllStringSubmatch(file.Text, -1) {
		values = append(values, m[1])
	}
	return values
}

// Stress returns the setting that makes a program collect as often as it can bear.
func Stress(file *source.File) string {
	return "PAWNS_GC_STRESS=" + append(Stated(file, "STRESS"), "1")[0]
}
