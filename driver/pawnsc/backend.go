package main

import (
	"errors"

	"github.com/spf13/pflag"
)

// backendFlag is the value of --backend.
type backendFlag string

const (
	cBackend      backendFlag = "c"
	interpBackend backendFlag = "interp"
)

func (b *backendFlag) String() string { return string(*b) }
func (b *backendFlag) Type() string   { return "backend" }

func (b *backendFlag) Set(name string) error {
	if *b = backendFlag(name); *b != cBackend && *b != interpBackend {
		return errors.New("use c or interp")
	}
	return nil
}

func declareBackend(set *pflag.FlagSet, in *invocation) {
	set.Var(&in.backend, "backend", "the `BACKEND`: c (the default), or interp to run on the reference interpreter")
}
