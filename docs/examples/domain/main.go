package main

import (
	"fmt"
	"log"
	"os"

	"pawns/driver/precision"
	"pawns/ir/types"
	"pawns/passes/sharing"
)

// Last tells cells apart by the last so many steps of their paths.
type Last int

func (k Last) Name() string { return fmt.Sprintf("last-%d", k) }

func (k Last) Fold(_ types.Type, path sharing.Path) sharing.Path {
	return path[max(0, len(path)-int(k)):]
}

func main() {
	plan := precision.Plan{Analyses: precision.Analyses([]sharing.Domain{Last(1), Last(2), sharing.Paths{}})}
	for _, path := range os.Args[1:] {
		program, err := precision.Load(path)
		if err != nil {
			log.Fatal(err)
		}
		plan.Programs = append(plan.Programs, program)
	}
	report, err := plan.Run()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Print(report.Table())
}
