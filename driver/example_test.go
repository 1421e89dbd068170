package driver_test

import (
	"fmt"
	"slices"

	"pawns/driver"
	"pawns/ir/core"
	"pawns/ir/source"
	"pawns/passes"
)

// A pass of one's own is one more row of the pipeline.
func Example_addingAPass() {
	compiler := driver.New(driver.Options{VerifyEach: true})
	at := slices.IndexFunc(compiler.Pipeline, func(p passes.Pass) bool { return p.Name == "sharing" })
	language := compiler.Pipeline[at].In

	updates := 0
	compiler.Pipeline = slices.Insert(compiler.Pipeline, at, passes.Pass{
		Name: "count-updates", Stage: passes.Analyse, In: language, Out: language,
		Purpose: "count the assignments of the user's functions",
		Run: func(u *passes.Unit) error {
			for _, f := range u.Core.Funcs {
				if f.Body == nil || f.Pos.IsBundled() {
					continue
				}
				core.Walk(f.Body, func(n core.Node) {
					if _, ok := n.(*core.Assign); ok {
						updates++
					}
				})
			}
			return nil
		},
	})

	_, err := compiler.Check(source.NewFile("count.pawns", `
quadruple n =
    *p = n
    *!p := *p + *p
    *!p := *p + *p
    *p
`))
	fmt.Println(updates, err)
	// Output: 2 <nil>
}
