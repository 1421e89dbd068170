package main

import (
	"log"
	"maps"
	"os"
	"slices"

	"pawns/driver"
	"pawns/ir/core"
	"pawns/ir/limits"
	"pawns/ir/source"
	"pawns/passes"
	"pawns/passes/compose"
	"pawns/passes/sharing"
)

// forwardLoads reads no ref twice in a block, unless it may have been written in between:
//
//	a = *p; *q := 0; b = *p  =>  a = *p; *q := 0; b = a
func forwardLoads(block *core.Block, memory sharing.Memory) {
	contents := map[*core.Var]*core.Var{} // of refs, where they are known
	for _, stmt := range block.Stmts {
		maps.DeleteFunc(contents, func(ref, _ *core.Var) bool { return memory.MayWrite(stmt, sharing.Target(ref)) })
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
	memory := u.Memory()
	for _, f := range compose.Bodies(u.Core) {
		core.EachBlock(f.Body, func(block *core.Block) { forwardLoads(block, memory) })
		compose.Tidy(f) // It removes the copies.
	}
	return nil
}

func main() {
	compiler := driver.New(driver.Options{Level: 2, VerifyEach: true,
		DumpAfter: []string{"forward-loads"}, DumpFunc: "walk", Dumps: os.Stdout})
	at := 1 + slices.IndexFunc(compiler.Pipeline, func(p passes.Pass) bool { return p.Name == "inline-late" })
	language := compiler.Pipeline[at].In
	compiler.Pipeline = slices.Insert(compiler.Pipeline, at, passes.Pass{
		Name: "forward-loads", Stage: passes.Optimise, In: language, Out: language, Optional: true,
		After: []passes.Need{{Pass: "inline-late", Because: "it looks at one block at a time"}},
		Run:   run,
	})
	file, err := source.ReadFile(os.Args[1], limits.FileBytes)
	if err != nil {
		log.Fatal(err)
	}
	if result, err := compiler.Compile(file); err != nil {
		log.Fatal(err, result.Diagnostics)
	}
}
