package driver_test

import (
	"fmt"
	"runtime/debug"
	"strings"
	"testing"

	"pawns/driver"
	"pawns/ir/source"
)

// updatingFunctions returns so many lines of small functions, each of which updates a tree.
func updatingFunctions(lines int) string {
	const function = `insert%[1]d :: Int -> Ref Tree -> ()
    sharing insert key !slot = _
insert%[1]d key !slot =
    case *slot of
    Leaf -> *!slot := Fork Leaf key Leaf
    Fork *left here *right ->
        if key <= here
        then (insert%[1]d key !left) !slot
        else (insert%[2]d key !right) !slot

`
	var text strings.Builder
	text.WriteString("data Tree = Leaf | Fork Tree Int Tree\n")
	for i := range lines / strings.Count(function, "\n") {
		fmt.Fprintf(&text, function, i, max(i-1, 0))
	}
	return text.String()
}

// aliasedLists returns a function in which each list is the tail of the next, and all are live at an update.
func aliasedLists(lists int) string {
	var text, marks, uses strings.Builder
	text.WriteString("chain :: Int -> Int\nchain n =\n    xs0 = [n]\n")
	for i := range lists {
		fmt.Fprintf(&text, "    xs%d = n : xs%d\n", i+1, i)
		fmt.Fprintf(&marks, "!xs%d", i+1)
		fmt.Fprintf(&uses, " + length xs%d", i+1)
	}
	fmt.Fprintf(&text, "    case xs0 of Cons *p _ -> *!p := 0 %s\n                Nil -> ()\n    0%s\n", &marks, &uses)
	return text.String()
}

func BenchmarkCheck(b *testing.B) {
	defer debug.SetGCPercent(debug.SetGCPercent(400)) // as the command does
	for _, program := range []struct{ name, text string }{
		{"lines=10000", updatingFunctions(10_000)},
		{"lines=100000", updatingFunctions(100_000)},
		{"lists=160", aliasedLists(160)},
		{"lists=1600", aliasedLists(1600)},
		{"empty", ""},
	} {
		b.Run(program.name, func(b *testing.B) {
			for b.Loop() {
				if result, err := driver.New(driver.Options{}).Check(source.NewFile("large.pawns", program.text)); err != nil {
					b.Fatal(err, result.Diagnostics[0])
				}
			}
		})
	}
}
