package testsuite

import (
	"io/fs"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"pawns/driver"
	"pawns/ir/source"
)

// TestMain gives all the tests one cache, so that the runtime is compiled once.
func TestMain(m *testing.M) {
	cache, err := os.MkdirTemp("", "pawnsc-test-")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(cache)
	os.Setenv("PAWNSC_CACHE", cache)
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
	for _, path := range programPaths(t, folders...) {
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
