package main

import (
	"errors"

	"pawns/driver"
	"pawns/ir/source"
)

func checkCommand() command {
	return command{"check", "FILE...", "run every static check; needs no main and no C compiler", []flagGroup{checkFlags, dumpFlags, toolFlags}, check}
}

func check(in *invocation) error {
	compiler := driver.New(in.options)
	return in.eachProgram(func(_ string, root *source.File) error { return in.report(compiler.Check(root)) })
}

// eachProgram takes each Pawns file as a program of its own, and goes on after a rejected one.
func (in *invocation) eachProgram(do func(path string, root *source.File) error) error {
	paths, _, err := in.inputs()
	if err != nil {
		return err
	}
	var verdict error
	for _, path := range paths {
		root, err := in.readSource(path)
		if err == nil {
			err = do(path, root)
		}
		if errors.Is(err, driver.ErrRejected) {
			verdict = err
		} else if err != nil {
			return err
		}
	}
	return verdict
}
