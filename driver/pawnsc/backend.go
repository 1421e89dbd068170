package main

import (
	"errors"

	"github.com/spf13/pflag"

	"pawns/driver"
)

// backendFlag is the value of --backend.
type backendFlag driver.Backend

func (b *backendFlag) String() string { return string(*b) }
func (b *backendFlag) Type() string   { return "backend" }

func (b *backendFlag) Set(name string) error {
	switch driver.Backend(name) {
	case driver.BackendC, driver.BackendLLVM, driver.BackendInterp:
		*b = backendFlag(name)
		return nil
	}
	return errors.New("use c, llvm or interp")
}

func declareBackend(set *pflag.FlagSet, in *invocation) {
	set.Var((*backendFlag)(&in.options.Backend), "backend", "the `BACKEND`: c (the default), llvm, or interp to run on the reference interpreter")
}
