package main

import (
	"bufio"
	"encoding/json"
	"fmt"
	"os"

	"pawns/driver"
	"pawns/driver/internal/report"
	"pawns/ir/source"
	"pawns/passes"
)

// printAllocations answers --explain-reuse. It compiles the program again, so that
// the command itself can stop at any pass.
func (in *invocation) printAllocations(root *source.File) error {
	allocations, err := driver.New(in.options).Allocations(root)
	if err != nil {
		return err
	}
	out := bufio.NewWriter(os.Stdout)
	for _, a := range allocations {
		if !in.json {
			fmt.Fprintln(out, report.Printable(allocationLine(a)))
			if a.NoStack != "" {
				fmt.Fprintln(out, "    not on the stack:", report.Printable(a.NoStack))
			}
		} else if err := json.NewEncoder(out).Encode(allocationObject{report.At(a.Pos), a.Copy, a.Function, a.What, a.Fate, a.Reason, a.NoStack}); err != nil {
			return err
		}
	}
	return out.Flush()
}

type allocationObject struct {
	report.Position
	Copy     string      `json:"copy,omitempty"`
	Function string      `json:"function"`
	What     string      `json:"allocation"`
	Fate     passes.Fate `json:"fate"`
	Reason   string      `json:"reason,omitempty"`
	NoStack  string      `json:"not_on_stack,omitempty"`
}

func allocationLine(a passes.Allocation) string {
	verdict := "allocated, as " + a.Reason
	switch a.Fate {
	case passes.Reused:
		verdict = "reused " + a.Reason
	case passes.OnStack:
		verdict = "on the stack"
	case passes.Static:
		verdict = "static data"
	}
	function := "`" + a.Function + "`"
	if a.Copy != "" {
		function += " (as `" + a.Copy + "`)"
	}
	return fmt.Sprintf("%s: %s in %s: %s", a.Pos, a.What, function, verdict)
}
