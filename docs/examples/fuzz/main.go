package main

import (
	"context"
	"fmt"
	"log"
	"slices"

	"pawns/driver"
	"pawns/ir/core"
	"pawns/passes"
	"pawns/passes/compose"
	"pawns/testsuite/fuzz"
)

// forwardLoads reads no ref twice in a block. Its bug is that it never asks what else may write the ref.
func forwardLoads(block *core.Block) {
	contents := map[*core.Var]*core.Var{}
	for _, stmt := range block.Stmts {
		switch stmt := stmt.(type) {
		case *core.Assign:
			contents[stmt.Ref] = stmt.Value
		case *core.Let:
			if load, ok := stmt.Op.(*core.Deref); ok && contents[load.Ref] != nil {
				stmt.Op = &core.Copy{X: contents[load.Ref]}
			} else if ok {
				contents[load.Ref] = stmt.Var
			}
		}
	}
}

func run(u *passes.Unit) error {
	for _, f := range compose.Bodies(u.Core) {
		core.EachBlock(f.Body, forwardLoads)
		compose.Tidy(f)
	}
	return nil
}

func main() {
	compiler := driver.New(driver.Options{Level: 2, Backend: driver.BackendInterp})
	at := 1 + slices.IndexFunc(compiler.Pipeline, func(p passes.Pass) bool { return p.Name == "inline-late" })
	language := compiler.Pipeline[at].In
	compiler.Pipeline = slices.Insert(compiler.Pipeline, at, passes.Pass{
		Name: "forward-loads", Stage: passes.Optimise, In: language, Out: language, Optional: true, Run: run,
	})
	report, err := fuzz.Plan{Routes: []*driver.Compiler{compiler}, Programs: 1000}.Run(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	for _, finding := range report.Findings {
		fmt.Printf("%v\n\n%s", finding, finding.Program.Text)
	}
}
