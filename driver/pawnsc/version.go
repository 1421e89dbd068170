package main

import (
	"context"
	"fmt"
	"runtime/debug"

	"pawns/driver/internal/toolchain"
)

func versionCommand() command {
	return command{"version", "", "print the version, and the C compiler found", []flagGroup{toolFlags}, printVersion}
}

func printVersion(in *invocation) error {
	version := "(unknown)"
	if info, ok := debug.ReadBuildInfo(); ok {
		version = info.Main.Version + ", built with " + info.GoVersion
	}
	var description string
	cc, err := toolchain.Find(in.options.CC, nil)
	if err == nil {
		description, err = cc.Version(context.Background())
	}
	if err != nil {
		description = err.Error()
	}
	_, err = fmt.Printf("pawnsc %s\nC compiler: %s\n", version, description)
	return err
}
