package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/spf13/pflag"

	"pawns/driver/internal/lsp"
)

func lspCommand() command {
	return command{"lsp", "", "serve an editor on standard input and output", []flagGroup{lspFlags, declareAnalysis}, serveEditor}
}

func lspFlags(set *pflag.FlagSet, in *invocation) {
	importFlag(set, in)
	set.Bool("stdio", false, "change nothing; some editors pass it")
}

func serveEditor(in *invocation) error {
	if len(in.operands) > 0 {
		return usagef("lsp takes no file: the editor sends the text")
	}
	streams := struct {
		io.Reader
		io.WriteCloser
	}{os.Stdin, os.Stdout}
	err := lsp.Serve(context.Background(), streams, in.options)
	if err != nil && !errors.Is(err, context.Canceled) {
		fmt.Fprintln(os.Stderr, "pawnsc:", err)
		return programStatus(1) // The protocol's status for any other end than an orderly one.
	}
	return err
}
