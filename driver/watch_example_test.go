package driver_test

import (
	"fmt"
	"log"

	"pawns/driver"
	"pawns/ir/interp"
	"pawns/ir/source"
)

func ExampleCompiler_Watch() {
	file := source.NewFile("refs.pawns", "main () =\n    *p = 1\n    *!p := 2\n")
	watched, err := driver.New(driver.Options{}).Watch(file, driver.WatchOptions{
		Run:  interp.Options{Steps: 100_000},
		Work: 1_000_000,
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(watched.Accepted, watched.Finished, len(watched.Faults))
	// Output: true true 0
}
