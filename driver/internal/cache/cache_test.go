package cache

import (
	"errors"
	"os"
	"path/filepath"
	"sync"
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
