package main

import (
	"fmt"
	"log"
	"os"

	"pawns/driver/precision"
	"pawns/passes/sharing"
)

func main() {
	program, err := precision.Load(os.Args[1])
	if err != nil {
		log.Fatal(err)
	}
	report, err := precision.Plan{Programs: []precision.Program{program}, Analyses: []sharing.Config{{Engine: Unify{}}, {}}}.Run()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Print(report.Table())
}
