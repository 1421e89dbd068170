// Package judge runs a program, under the oracle or along a route, and says what came of it.
// The tests of testsuite and pawnsc fuzz share it, so they have one idea of a fault.
package judge

import (
	"errors"
	"slices"

	"pawns/driver"
	"pawns/ir/interp"
	"pawns/ir/source"
	"pawns/passes/oracle"
	"pawns/testsuite/internal/generate"
)

// Lean returns a copy of a compiler that reads only the part of the prelude that a program mentions.
func Lean(compiler *driver.Compiler) *driver.Compiler {
	return generate.WithLeanPrelude(&driver.Compiler{Options: compiler.Options, Pipeline: slices.Clone(compiler.Pipeline)})
}

// Watch checks a program, and runs it under the oracle if it is accepted.
func Watch(compiler *driver.Compiler, file *source.File) (*driver.Watched, error) {
	return Lean(compiler).Watch(file, driver.WatchOptions{Run: interp.Options{Steps: 20_000}, Work: 1_000_000})
}

// Verdict is what became of a watched program.
type Verdict struct {
	Accepted bool
	Finished bool  // with status 0, and watched to the end
	Fault    error // the oracle's first, or an internal error
}

// VerdictOn judges the results of Watch.
func VerdictOn(watched *driver.Watched, err error) Verdict {
	v := Verdict{Accepted: watched.Accepted, Finished: watched.Finished && watched.Status == 0 && !watched.Exhausted}
	if len(watched.Faults) > 0 {
		v.Fault = &OracleFault{watched.Faults[0]}
	} else if !errors.Is(err, driver.ErrRejected) {
		v.Fault = err
	}
	return v
}

// OracleFault is a fault of the oracle as an error.
type OracleFault struct{ *oracle.Fault }

func (f *OracleFault) Error() string { return f.String() }

// Settle mends a program, and runs it under the oracle if it is then accepted.
func Settle(compiler *driver.Compiler, program generate.Program) (generate.Program, Verdict) {
	var watched *driver.Watched
	settled, err := program.Settle(func(file *source.File) (_ *driver.Result, err error) {
		watched, err = Watch(compiler, file)
		return watched.Result, err
	})
	return settled, VerdictOn(watched, err)
}
