package generate

import (
	"fmt"
	"slices"
	"strconv"
)

// make calls a function that builds a value at run time, out of cells that are all new
// and may be updated. The key decides its numbers and constructors.
func (g *pure) make(t *typ, size, key string) string {
	if t.name == "Int" {
		return applied("mod", key, "13")
	}
	if !slices.Contains(g.made, t) {
		g.made = append(g.made, t)
	}
	return applied(makerName(slices.Index(g.made, t)), size, key)
}

func makerName(i int) string { return "make" + strconv.Itoa(i) }

// defineMakers writes the maker of each type that has one; one may ask for more.
func (g *pure) defineMakers() {
	for i := 0; i < len(g.made); i++ {
		t := g.made[i]
		g.declaration(func() {
			g.line(makerName(i) + " :: Int -> Int -> " + t.text + " sharing f n k = r")
			head := makerName(i) + " n k = "
			if all := g.constructors(t); len(all) > 1 {
				head += "if n <= 0 then " + all[0].name + " else "
			}
			switch holders := g.holders(t); len(holders) {
			case 0:
				g.line(head + `\_ -> ` + g.make(t.args[1], "1", "k"))
			case 1:
				g.line(head + g.madeCell(t, holders[0]))
			default:
				g.line(head + "case mod k 4 of")
				for _, key := range []string{"0", "1", "2", "_"} {
					g.line("    " + key + " -> " + g.madeCell(t, pick(g.generator, holders)))
				}
			}
		})
	}
}

func (g *pure) madeCell(t *typ, c constructor) string {
	return cell(c, func(field *typ) string {
		size := "(min n 2)"
		if field.contains(func(part *typ) bool { return part == t }) {
			size = "(n - 1)"
		}
		return g.make(field, size, fmt.Sprintf("(k * 3 + %d)", g.below(10)))
	})
}
