package main

import (
	_ "embed"
	"fmt"
	"os"
	"strings"
	"text/tabwriter"

	"pawns/passes"
)

// passFiles has a line "NAME FILE" for each pass. A test in testsuite/structure derives it from the tree.
//
//go:embed pass_files.txt
var passFiles string

func passesCommand() command {
	return command{"passes", "", "list the pipeline: name, input IR, output IR, purpose, source file", nil, listPasses}
}

func listPasses(in *invocation) error {
	if len(in.operands) > 0 {
		return usagef("passes takes no files")
	}
	files := map[string]string{}
	for line := range strings.Lines(passFiles) {
		name, file, _ := strings.Cut(strings.TrimSpace(line), " ")
		files[name] = file
	}
	table := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
	for _, pass := range passes.Pipeline() {
		purpose := pass.Purpose
		if pass.Optional {
			purpose += fmt.Sprintf(" (optional, from -O%d)", pass.Level)
		}
		fmt.Fprintf(table, "%s\t%s\t%s\t%s  %s\n", pass.Name, pass.In.Name, pass.Out.Name, purpose, files[pass.Name])
	}
	return table.Flush()
}
