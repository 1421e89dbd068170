package testsuite

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"pawns/driver"
	"pawns/ir/source"
)

func TestLLVMVerifiesItsIR(t *testing.T) {
	needTool(t, "opt")
	eachRunnable(t, func(t *testing.T, file *source.File, level int) {
		compiler := newCompiler(level)
		compiler.Backend = driver.BackendLLVM
		result, err := compiler.Compile(file)
		if err != nil {
			t.Fatal(err, result.Diagnostics)
		}
		verify := exec.Command("opt", "-passes=verify", "-disable-output")
		verify.Stdin = strings.NewReader(result.Unit.Output)
		if said, err := verify.CombinedOutput(); err != nil || len(said) > 0 {
			t.Errorf("%v\n%s", err, said)
		}
	})
}

// testCInterfaceThroughLLVM runs the scripts on the C interface again, with a
// pawnsc that always chooses LLVM.
func testCInterfaceThroughLLVM(t *testing.T, pawnsc string) {
	notWhenShort(t)
	wrapper := filepath.Join(t.TempDir(), "pawnsc")
	text := fmt.Sprintf("#!/bin/sh\nfirst=$1; shift\nexec '%s' \"$first\" --backend=llvm \"$@\"\n", pawnsc)
	if err := os.WriteFile(wrapper, []byte(text), 0o777); err != nil {
		t.Fatal(err)
	}
	testScripts(t, wrapper, "c_*")
}
