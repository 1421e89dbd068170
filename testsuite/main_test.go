package testsuite

import (
	"flag"
	"io/fs"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"runtime/debug"
	"testing"

	"pawns/driver"
	"pawns/ir/source"
)

// TestMain gives one cache to all the tests, and to the test binaries that they run, so that the runtime is compiled once.
func TestMain(m *testing.M) {
	const inherited = "PAWNS_TEST_CACHE"
	if os.Getenv(inherited) == "" {
		cache, err := os.MkdirTemp("", "pawnsc-test-")
		if err != nil {
			log.Fatal(err)
		}
		defer os.RemoveAll(cache)
		os.Setenv(inherited, cache)
	}
	os.Setenv("PAWNSC_CACHE", os.Getenv(inherited))
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(800) // The tests allocate much and keep little.
	}
	flag.Parse()
	*programCount = programsOr(*programCount)
	m.Run()
}

func newCompiler(level int) *driver.Compiler {
	return driver.New(driver.Options{Level: level, VerifyEach: true})
}

// needTool skips a test whose tool is missing, or fails it in CI.
func needTool(t *testing.T, name string) {
	t.Helper()
	if _, err := exec.LookPath(name); err != nil && os.Getenv("CI") == "true" {
		t.Fatal(err)
	} else if err != nil {
		t.Skip(err)
	}
}

func readProgram(t *testing.T, path string) *source.File {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return source.NewFile(path, string(text))
}

// eachProgram runs test, in parallel, on every Pawns file under the folders.
func eachProgram(t *testing.T, folders []string, test func(*testing.T, *source.File)) {
	eachFile(t, programPaths(t, folders...), test)
}

// somePrograms is eachProgram for a costly test, of which -short does a share.
func somePrograms(t *testing.T, folders []string, test func(*testing.T, *source.File)) {
	eachFile(t, thinned(programPaths(t, folders...)), test)
}

func eachFile(t *testing.T, paths []string, test func(*testing.T, *source.File)) {
	for _, path := range paths {
		t.Run(path, func(t *testing.T) {
			t.Parallel()
			test(t, readProgram(t, path))
		})
	}
}

func programPaths(t *testing.T, folders ...string) (paths []string) {
	for _, folder := range folders {
		err := filepath.WalkDir(folder, func(path string, _ fs.DirEntry, err error) error {
			if extension := filepath.Ext(path); extension == ".pawns" || extension == ".pns" {
				paths = append(paths, path)
			}
			return err
		})
		if err != nil {
			t.Fatal(err)
		}
	}
	return paths
}
