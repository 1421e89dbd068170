package main

import (
	"context"
	"fmt"
	"runtime/debug"

	"pawns/driver/internal/toolchain"
)

func versionCommand() command {
	return command{"version", "", "print the version, and the C compiler and LLVM found", []flagGroup{toolFlags}, printVersion}
}

func printVersion(in *invocation) error {
	version := "(unknown)"
	if info, ok := debug.ReadBuildInfo(); ok {
		version = info.Main.Version + ", built with " + info.GoVersion
	}
	_, err := fmt.Printf("pawnsc %s\nC compiler: %s\nLLVM: %s\n", version,
		describe(toolchain.Find(in.options.CC, nil)), describe(toolchain.FindLLVM(in.options.LLVM)))
	return err
}

type tool interface {
	Version(context.Context) (string, error)
}

// describe gives the version of a tool, or why there is none.
func describe(found tool, err error) (description string) {
	if err == nil {
		description, err = found.Version(context.Background())
	}
	if err != nil {
		return err.Error()
	}
	return description
}
