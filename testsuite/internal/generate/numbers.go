package generate

import (
	"math"
	"strconv"
)

// number makes a rule of a way to draw an Int. It applies while there is depth left.
func number(draw func(g *generator, depth int) string) expressionRule {
	return func(g *generator, t *typ, depth int) (string, bool) {
		if t.name != "Int" || depth < 0 {
			return "", false
		}
		return draw(g, depth), true
	}
}

func (g *generator) integer(depth int) string { return g.expression(g.of("Int"), depth) }

func infix(left, operator, right string) string { return applied(left, operator, right) }

// edge draws a literal at which an identity holds, or a width ends.
func (g *generator) edge(int) string {
	n := pick(g, []int64{0, 0, 1, 1, -1, -1, 2, -2, 8, -8, 63, 64, 65, 255, 4096,
		math.MaxInt32, math.MinInt32, 1 << 31, 1 << 32, 1 << 62, math.MaxInt64, math.MinInt64, math.MinInt64 + 1})
	if n < 0 {
		return "(" + strconv.FormatInt(n, 10) + ")"
	}
	return strconv.FormatInt(n, 10)
}

// operand is often a literal, so that there is much to fold.
func (g *generator) operand(depth int) string {
	if g.chance(35) {
		return g.edge(0)
	}
	return g.integer(depth - 1)
}

func (g *generator) arithmetic(depth int) string {
	left, right := g.operand(depth), g.operand(depth)
	if g.chance(8) {
		right = left
	}
	switch g.below(10) {
	case 0:
		return applied(pick(g, []string{"-", "abs"}), left)
	case 1, 2:
		// A zero divisor ends the program, so few are left as they are.
		if _, err := strconv.Atoi(right); (err != nil || right == "0") && right != "(-1)" && g.chance(90) {
			right = applied("bit_or", right, "1")
		}
		return infix(left, pick(g, []string{"/", "`div`", "`mod`", "`mod`"}), right)
	case 3, 4, 5:
		return applied(pick(g, []string{"shift_left", "shift_right", "bit_and", "bit_or", "bit_xor", "min", "max"}), left, right)
	}
	return infix(left, pick(g, []string{"+", "-", "*"}), right)
}

// test draws a Bool.
func (g *generator) test(depth int) string {
	switch {
	case depth > 0 && g.chance(25):
		return infix(g.test(depth-1), pick(g, []string{"&&", "||", "`and`", "`or`", "==", "/="}), g.test(depth-1))
	case depth > 0 && g.chance(10):
		return applied("not", g.test(depth-1))
	case g.chance(5):
		return applied("string_equal", g.text(0), g.text(0))
	}
	return infix(g.integer(depth-1), pick(g, []string{"==", "/=", "<", "<=", ">", ">="}), g.operand(depth))
}

func (g *generator) choice(t *typ, depth int) (string, bool) {
	if depth <= 0 {
		return "", false
	}
	return applied("if", g.test(depth-1), "then", g.expression(t, depth-1), "else", g.expression(t, depth-1)), true
}

func (g *generator) bindNumber() bool {
	g.binding(pick(g, []string{"", "*"}), g.of("Int"), g.integer(g.Nesting))
	return true
}
