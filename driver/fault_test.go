package driver_test

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"pawns/driver"
	"pawns/ir/core"
	"pawns/ir/source"
	"pawns/ir/surface"
	"pawns/passes"
)

const victimProgram = `type Counter = Ref Int
victim :: Int -> Counter -> ()
    sharing victim n !p = _
victim n p =
    if n > 0 then
        victim (n - 1) !p
        victim (n - 2) !p
        *!p := *p + n
main :: () -> ()
    implicit rw io
main () =
    *p = 0
    victim (!get_char ()) !p
`

// spoil puts a nil where each walk over the function victim will trip on it.
func spoil(u *passes.Unit, family passes.Family) {
	switch family {
	case passes.Surface:
		for _, f := range u.Surface.Modules[len(u.Surface.Modules)-1].Funcs {
			if f.Source == "victim" {
				f.Body.Stmts = []surface.Expr{nil}
			}
		}
	case passes.Core:
		for _, f := range u.Core.Funcs {
			if f.Name == "victim" {
				f.Body.Stmts = []core.Stmt{nil}
			}
		}
	case passes.Low:
		for _, f := range u.Low.Funcs {
			if f.Name == "victim" {
				f.Blocks = append(f.Blocks[:0], nil)
			}
		}
	}
}

// Each pass gets a program with one function spoilt. It may not look at that, but if it fails it must name it.
func TestFaultsNameTheFunction(t *testing.T) {
	failed := map[passes.Stage]bool{}
	for i, pass := range passes.Pipeline() {
		if pass.In.Family == passes.Text {
			continue
		}
		compiler := driver.New(driver.Options{Level: 2, Backend: pass.Backend})
		compiler.Pipeline = compiler.Pipeline[:i+1]
		compiler.Pipeline[i].Run = func(u *passes.Unit) error {
			spoil(u, pass.In.Family)
			return pass.Run(u)
		}
		result, err := compiler.Compile(source.NewFile("a.pawns", victimProgram))
		if err == nil {
			continue
		}
		failed[pass.Stage] = true
		if fault, ok := errors.AsType[*driver.Fault](err); !ok || fault.Function != "victim" ||
			!strings.HasPrefix(err.Error(), "internal error in pass "+pass.Name+", in function victim: ") {
			t.Errorf("%s: got %v %v", pass.Name, err, result.Diagnostics)
		}
	}
	if len(failed) != 8 {
		t.Errorf("only these stages had a fault: %v", failed)
	}
}

func TestVerifiersNameTheFunction(t *testing.T) {
	for _, name := range []string{"remove-if", "inline", "lower-allocation"} {
		compiler := driver.New(driver.Options{Level: 2, VerifyEach: true})
		row := &compiler.Pipeline[slices.IndexFunc(compiler.Pipeline, func(p passes.Pass) bool { return p.Name == name })]
		run := row.Run
		row.Run = func(u *passes.Unit) error {
			defer repeatMain(u, row.Out.Family)
			return run(u)
		}
		_, err := compiler.Compile(source.NewFile("a.pawns", victimProgram))
		if fault, ok := errors.AsType[*driver.Fault](err); !ok || fault.Pass != name || fault.Function != "main" || !strings.Contains(err.Error(), "its output is not valid") {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

// repeatMain says the code of main twice, which no language allows.
func repeatMain(u *passes.Unit, family passes.Family) {
	switch family {
	case passes.Surface:
		funcs := u.Surface.Modules[0].Funcs
		body := funcs[slices.IndexFunc(funcs, func(f *surface.Func) bool { return f.Source == "main" })].Body
		body.Stmts = slices.Repeat(body.Stmts, 2)
	case passes.Core:
		u.Core.Main.Body.Stmts = slices.Repeat(u.Core.Main.Body.Stmts, 2)
	case passes.Low:
		for _, f := range u.Low.Funcs {
			if f.Name == "main" {
				f.Blocks[0].Instrs = slices.Repeat(f.Blocks[0].Instrs, 2)
			}
		}
	}
}
