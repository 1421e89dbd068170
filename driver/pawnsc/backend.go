package main

import (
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
	return noneOf("back ends", driver.Backend(name), driver.BackendC, driver.BackendLLVM, driver.BackendInterp)
}

func declareBackend(set *pflag.FlagSet, in *invocation) {
	set.Var((*backendFlag)(&in.options.Backend), "backend", "the `BACKEND`: c (the default), llvm, or interp to run on the reference interpreter")
}
