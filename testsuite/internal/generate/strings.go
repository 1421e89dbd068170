package generate

// text draws a String. Its pieces are those that C or LLVM would misread if they were copied.
func (g *generator) text(depth int) string {
	switch {
	case depth > 0 && g.chance(30):
		return applied("string_append", g.text(depth-1), g.text(depth-1))
	case depth > 0 && g.chance(25):
		return applied("show_int", g.integer(depth-1))
	}
	literal := `"`
	for range g.below(5) {
		literal += pick(g, []string{"??!", "??/", "?", `\001`, `\000`, `\177`, `\377`, "a", "F", "7", "%", "%s", "%n",
			"é", "→", "𝄞", `\\`, `\"`, `\n`, `\t`, "*/", "--", " "})
	}
	return literal + `"`
}

func (g *generator) measureString(depth int) string {
	if g.chance(50) {
		return applied("string_length", g.text(depth))
	}
	return applied("string_at", applied("string_append", g.text(depth), `"\376\000"`), g.index())
}
