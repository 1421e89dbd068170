package main

import (
	"fmt"
	"os"
	"text/tabwriter"

	"pawns/passes"
)

func passesCommand() command {
	return command{"passes", "", "list the pipeline: name, input IR, output IR, purpose", nil, listPasses}
}

func listPasses(in *invocation) error {
	if len(in.operands) > 0 {
		return usagef("passes takes no files")
	}
	table := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
	for _, pass := range passes.Pipeline() {
		purpose := pass.Purpose
		if pass.Optional {
			purpose += fmt.Sprintf(" (optional, from -O%d)", pass.Level)
		}
		fmt.Fprintf(table, "%s\t%s\t%s\t%s\n", pass.Name, pass.In.Name, pass.Out.Name, purpose)
	}
	return table.Flush()
}
