package main

import (
	"errors"

	"pawns/driver"
)

func checkCommand() command {
	return command{"check", "FILE...", "run every static check; needs no main and no C compiler", []flagGroup{checkFlags, toolFlags}, check}
}

// check takes each Pawns file as a program of its own.
func check(in *invocation) error {
	paths, _, err := in.inputs()
	if err != nil {
		return err
	}
	compiler := driver.New(in.options)
	var verdict error
	for _, path := range paths {
		root, err := in.readSource(path)
		if err != nil {
			return err
		}
		if err := in.report(compiler.Check(root)); errors.Is(err, driver.ErrRejected) {
			verdict = err
		} else if err != nil {
			return err
		}
	}
	return verdict
}
