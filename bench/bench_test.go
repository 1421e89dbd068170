package bench

import (
	"bytes"
	"os"
	"os/exec"
	"testing"

	"pawns/driver"
)

func needGCC(t testing.TB) {
	if _, err := exec.LookPath("gcc"); err != nil && os.Getenv("CI") != "true" {
		t.Skip(err)
	}
}

// BenchmarkSuite checks what the bundled programs print, which takes too long for a test.
func BenchmarkSuite(b *testing.B) {
	needGCC(b)
	suite, err := Suite()
	if err != nil {
		b.Fatal(err)
	}
	compiler := driver.New(driver.Options{Level: 2, CC: "gcc", CacheDir: b.TempDir()})
	for _, program := range suite {
		b.Run(program.Name, func(b *testing.B) {
			result, err := compiler.Build(b.Context(), program.Source)
			if err != nil {
				b.Fatal(err, result.Diagnostics)
			}
			for b.Loop() {
				command := exec.Command(result.Executable)
				command.Stdin = bytes.NewReader(program.Input)
				if got, err := command.Output(); err != nil || !bytes.Equal(got, program.Output) {
					b.Fatalf("got %q, %v; want %q", got, err, program.Output)
				}
			}
		})
	}
}
