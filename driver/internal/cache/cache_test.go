package cache

import (
	"errors"
	"os"
	"path/filepath"
	"sync"
	"syscall"
	"testing"
	"time"
)

func writeProduct(dir string) error {
	return os.WriteFile(filepath.Join(dir, "product"), []byte("whole"), 0o666)
}

func TestRacingBuildsShareOneEntry(t *testing.T) {
	const builds = 8
	cache := &Cache{t.TempDir()}
	var filling, done sync.WaitGroup
	filling.Add(builds)
	for range builds {
		done.Go(func() {
			dir, err := cache.Entry("test", []string{"input"}, func(dir string) error {
				filling.Done()
				filling.Wait()
				return writeProduct(dir)
			})
			if got, _ := os.ReadFile(filepath.Join(dir, "product")); err != nil || string(got) != "whole" {
				t.Errorf("got %q, %v", got, err)
			}
		})
	}
	done.Wait()
	if entries, _ := os.ReadDir(cache.dir); len(entries) != 1 {
		t.Errorf("the cache holds %v", entries)
	}
}

func TestFailedBuildLeavesNothing(t *testing.T) {
	cache := &Cache{t.TempDir()}
	_, err := cache.Entry("test", nil, func(dir string) error { return errors.Join(writeProduct(dir), errors.New("failed")) })
	if entries, _ := os.ReadDir(cache.dir); err == nil || len(entries) > 0 {
		t.Errorf("got %v, and the cache holds %v", err, entries)
	}
}

func TestOnlyOldEntriesAreRemoved(t *testing.T) {
	cache := &Cache{t.TempDir()}
	old, err1 := cache.Entry("test", []string{"old"}, writeProduct)
	recent, err2 := cache.Entry("test", []string{"recent"}, writeProduct)
	foreign, longAgo := filepath.Join(cache.dir, "product"), time.Now().Add(-2*lifetime)
	if err := errors.Join(err1, err2, writeProduct(cache.dir), os.Chtimes(old, longAgo, longAgo), os.Chtimes(foreign, longAgo, longAgo)); err != nil {
		t.Fatal(err)
	}
	cache.trim()
	for path, kept := range map[string]bool{old: false, recent: true, foreign: true} {
		if _, err := os.Stat(path); (err == nil) != kept {
			t.Errorf("%s: kept should be %v", path, kept)
		}
	}
}

// use asks for one entry, checks what it holds, and reports whether it had to be built.
func use(t *testing.T, cache *Cache) (dir string, built bool) {
	t.Helper()
	dir, err := cache.Entry("test", []string{"input"}, func(dir string) error {
		built = true
		return errors.Join(writeProduct(dir), os.Mkdir(filepath.Join(dir, "inner"), 0o777), os.WriteFile(filepath.Join(dir, "inner/tool"), []byte("runs"), 0o777))
	})
	product, _ := readRegular(filepath.Join(dir, "product"))
	tool, _ := readRegular(filepath.Join(dir, "inner/tool"))
	if err != nil || string(product) != "whole" || string(tool) != "runs" || syscall.Access(filepath.Join(dir, "inner/tool"), 0o1) != nil {
		t.Errorf("got %q and %q, %v", product, tool, err)
	}
	return dir, built
}

// expectRepair checks that the entry is built once more, and only once.
func expectRepair(t *testing.T, cache *Cache) {
	t.Helper()
	for _, want := range []bool{true, false} {
		if _, built := use(t, cache); built != want {
			t.Errorf("built is %v, want %v", built, want)
		}
	}
}

func TestDamageIsRepaired(t *testing.T) {
	replaceWith := func(create func(path string) error) func(string) error {
		return func(path string) error { return errors.Join(os.RemoveAll(path), create(path)) }
	}
	anywhere := map[string]func(path string) error{
		"deleted":       os.RemoveAll,
		"an empty file": replaceWith(func(path string) error { return os.WriteFile(path, nil, 0o777) }),
		"a folder":      replaceWith(func(path string) error { return os.Mkdir(path, 0o777) }),
		"a pipe":        replaceWith(func(path string) error { return syscall.Mkfifo(path, 0o777) }),
		"a broken link": replaceWith(func(path string) error { return os.Symlink("nowhere", path) }),
	}
	try := func(part, name string, damage func(string) error) {
		t.Run(part+" "+name, func(t *testing.T) {
			cache := &Cache{t.TempDir()}
			dir, _ := use(t, cache)
			if err := damage(filepath.Join(dir, part)); err != nil {
				t.Fatal(err)
			}
			expectRepair(t, cache)
			if entries, _ := os.ReadDir(cache.dir); len(entries) != 1 {
				t.Errorf("the cache holds %v", entries)
			}
		})
	}
	for _, part := range []string{".", "product", "inner", "inner/tool", sealFile} {
		for name, damage := range anywhere {
			try(part, name, damage)
		}
	}
	for _, part := range []string{"product", "inner/tool", sealFile} {
		try(part, "cut short", func(path string) error { return os.Truncate(path, 3) })
		try(part, "changed at the same size and time", func(path string) error {
			info, err1 := os.Stat(path)
			text, err2 := os.ReadFile(path)
			text[len(text)-1] ^= 1
			return errors.Join(err1, err2, os.WriteFile(path, text, 0), os.Chtimes(path, info.ModTime(), info.ModTime()))
		})
	}
	try("inner/tool", "not executable", func(path string) error { return os.Chmod(path, 0o666) })
}

// Each round starts with an entry that is damaged or due to be trimmed. No build may lose what it was given.
func TestRacingRepairsAndTrims(t *testing.T) {
	cache := &Cache{t.TempDir()}
	for round := range 40 {
		dir, _ := use(t, cache)
		longAgo := time.Now().Add(-2 * lifetime)
		err := os.Chtimes(dir, longAgo, longAgo)
		if round%2 == 0 {
			err = os.Truncate(filepath.Join(dir, "product"), 0)
		}
		if err != nil {
			t.Fatal(err)
		}
		var done sync.WaitGroup
		for range 4 {
			done.Go(func() { use(t, cache) })
			done.Go(cache.trim)
		}
		done.Wait()
	}
}

func TestTakenTemporaryFolderIsPassedOver(t *testing.T) {
	temporary := t.TempDir()
	t.Setenv("TMPDIR", temporary)
	first, err := Open(os.DevNull)
	if err != nil {
		t.Fatal(err)
	}
	if err := os.Chmod(first.dir, 0o777); err != nil {
		t.Fatal(err)
	}
	second, err := Open(os.DevNull)
	if err != nil || second.dir == first.dir || filepath.Dir(second.dir) != temporary {
		t.Errorf("after %v, got %v, %v", first, second, err)
	}
}
