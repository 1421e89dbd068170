package main

import (
	"log"
	"os"
	"slices"

	"pawns/driver"
	"pawns/ir/core"
	"pawns/ir/source"
	"pawns/passes"
)

// shareSums adds nothing twice in a block:  a = x + y; b = y + x  =>  a = x + y; b = a
func shareSums(block *core.Block) {
	sums := map[[2]*core.Var]*core.Var{}
	for _, stmt := range block.Stmts {
		if let, ok := stmt.(*core.Let); ok {
			if prim, ok := let.Op.(*core.Prim); ok && prim.Operator == core.Add {
				x, y := prim.Args[0], prim.Args[1]
				if earlier := sums[[2]*core.Var{x, y}]; earlier != nil {
					let.Op = &core.Copy{X: earlier}
				}
				sums[[2]*core.Var{x, y}], sums[[2]*core.Var{y, x}] = let.Var, let.Var
			}
		}
	}
}

func main() {
	compiler := driver.New(driver.Options{Level: 1, VerifyEach: true,
		DumpAfter: []string{"share-sums"}, DumpFunc: "square", Dumps: os.Stdout})
	at := slices.IndexFunc(compiler.Pipeline, func(p passes.Pass) bool { return p.Name == "simplify" })
	language := compiler.Pipeline[at].In
	compiler.Pipeline = slices.Insert(compiler.Pipeline, at, passes.Pass{
		Name: "share-sums", Stage: passes.Optimise, In: language, Out: language, Optional: true,
		Run: func(u *passes.Unit) error {
			for _, f := range u.Core.Funcs {
				if f.Body != nil {
					core.EachBlock(f.Body, shareSums)
				}
			}
			return nil
		},
	})
	if result, err := compiler.Compile(source.NewFile("square.pawns", "square x y = (x + y) * (y + x)")); err != nil {
		log.Fatal(err, result.Diagnostics)
	}
}
