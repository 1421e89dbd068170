package bench

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	"pawns/driver"
	"pawns/ir/source"
)

func BenchmarkPrograms(b *testing.B) {
	if _, err := exec.LookPath("gcc"); err != nil && os.Getenv("CI") != "true" {
		b.Skip(err)
	}
	folders, err := filepath.Glob("programs/*")
	if err != nil {
		b.Fatal(err)
	}
	compiler := driver.New(driver.Options{Level: 2, CC: "gcc", CacheDir: b.TempDir()})
	for _, folder := range folders {
		main := filepath.Join(folder, "main")
		b.Run(filepath.Base(folder)+"/lang=pawns", func(b *testing.B) {
			result, err := compiler.Build(b.Context(), source.NewFile(main+".pawns", string(read(b, main+".pawns"))))
			if err != nil {
				b.Fatal(err, result.Diagnostics)
			}
			measure(b, result.Executable, read(b, main+".out"))
		})
		b.Run(filepath.Base(folder)+"/lang=c", func(b *testing.B) {
			executable := filepath.Join(b.TempDir(), "main")
			if output, err := exec.Command("gcc", "-O2", main+".c", "-o", executable).CombinedOutput(); err != nil {
				b.Fatalf("%v\n%s", err, output)
			}
			measure(b, executable, read(b, main+".out"))
		})
	}
}

// measure also reports CPU time, which a busy machine disturbs less than the clock.
func measure(b *testing.B, executable string, want []byte) {
	var cpu time.Duration
	for b.Loop() {
		program := exec.Command(executable)
		if got, err := program.Output(); err != nil || !bytes.Equal(got, want) {
			b.Fatalf("got %q, %v; want %q", got, err, want)
		}
		cpu += program.ProcessState.UserTime() + program.ProcessState.SystemTime()
	}
	b.ReportMetric(cpu.Seconds()/float64(b.N), "cpu-sec/op")
}

func read(b *testing.B, path string) []byte {
	content, err := os.ReadFile(path)
	if err != nil {
		b.Fatal(err)
	}
	return content
}
