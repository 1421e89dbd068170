package testsuite

import (
	"fmt"
	"math"
	"path/filepath"
	"strings"
	"testing"
	"unicode"

	"pawns/driver"
	"pawns/ir/core"
	"pawns/ir/source"
	"pawns/ir/types"
	"pawns/passes/compose"
)

// The programs in run/ take every route, so an operator that one of them uses is in the
// prelude, the interpreter, the lowering and the runtime, and they agree on it.
func TestRunProgramsUseEveryOperator(t *testing.T) {
	t.Parallel()
	used := map[core.Operator]bool{}
	paths, _ := filepath.Glob("run/*.pawns")
	for _, path := range paths {
		result, err := driver.New(driver.Options{}).Check(readProgram(t, path))
		if err != nil {
			t.Fatal(path, err)
		}
		seen := map[*core.Func]bool{nil: true}
		var reach func(*core.Func)
		reach = func(f *core.Func) {
			if seen[f] {
				return
			}
			if seen[f], used[f.Primitive] = true, true; f.Body != nil {
				compose.Ops(f, func(_ *core.Let, prim *core.Prim) { used[prim.Operator] = true })
				compose.Uses(f, func(_ *core.Let, use compose.Use) { reach(*use.Func) })
			}
		}
		reach(result.Unit.Core.Main)
	}
	for _, operator := range core.Operators() {
		if !used[operator] {
			t.Errorf("no program in run/ uses %s", operator)
		}
	}
}

// The interpreter and fold-constants share the values in the table of operators, so these are spelt out.
func TestOperatorsAtTheEdgesOfInt(t *testing.T) {
	t.Parallel()
	const least, most = math.MinInt64, math.MaxInt64
	type example struct{ x, y, want int64 }
	quotients := []example{{least, -1, least}, {most, -1, least + 1}, {least, most, -1}, {most, least, 0}, {-7, 2, -3}, {7, -2, -3}}
	ordered := func(less, equal, greater int64) []example {
		return []example{{least, most, less}, {-1, 0, less}, {least, least, equal}, {most, least, greater}, {1 << 32, 0, greater}}
	}
	examples := map[core.Operator][]example{
		core.Add:          {{most, 1, least}, {least, -1, most}, {least, least, 0}, {most, most, -2}},
		core.Subtract:     {{least, 1, most}, {0, least, least}, {most, -1, least}, {most, least, -1}},
		core.Multiply:     {{most, 2, -2}, {least, -1, least}, {most, most, 1}, {1 << 32, 1 << 32, 0}},
		core.Divide:       quotients,
		core.Div:          quotients,
		core.Mod:          {{least, -1, 0}, {least, most, -1}, {most, least, most}, {-7, 2, -1}, {7, -2, 1}},
		core.BitAnd:       {{least, most, 0}, {least, -1, least}, {12, 10, 8}},
		core.BitOr:        {{least, most, -1}, {least, least, least}, {12, 10, 14}},
		core.BitXor:       {{least, most, -1}, {most, -1, least}, {12, 10, 6}},
		core.ShiftLeft:    {{1, 63, least}, {1, 64, 1}, {1, -1, least}, {most, 1, -2}, {3, least, 3}},
		core.ShiftRight:   {{least, 63, -1}, {least, 64, least}, {most, 62, 1}, {most, -1, 0}, {-7, 1, -4}},
		core.Equal:        ordered(0, 1, 0),
		core.NotEqual:     ordered(1, 0, 1),
		core.Less:         ordered(1, 0, 0),
		core.LessEqual:    ordered(1, 1, 0),
		core.Greater:      ordered(0, 0, 1),
		core.GreaterEqual: ordered(0, 1, 1),
	}
	var text, want strings.Builder
	text.WriteString(mainHead + "    zero = (!get_char ()) + 1\n") // No compiler knows that there is no input.
	for _, operator := range core.Operators() {
		info, _ := operator.Info()
		if info.Value != nil && examples[operator] == nil {
			t.Errorf("%s has no examples", operator)
		}
		form := "%s " + string(operator) + " %s"
		if unicode.IsLetter(rune(operator[0])) {
			form = string(operator) + " %s %s"
		}
		if types.Is(info.Result, types.Bool) {
			form = "if " + form + " then 1 else 0"
		}
		for _, e := range examples[operator] {
			for _, operand := range []string{"(%d)", "(zero + (%d))"} {
				fmt.Fprintf(&text, "    !print_int ("+form+")\n", fmt.Sprintf(operand, e.x), fmt.Sprintf(operand, e.y))
				fmt.Fprintln(&want, e.want)
			}
		}
	}
	agree(t, routesFor(1), source.NewFile("edges.pawns", text.String()), want.String())
}
