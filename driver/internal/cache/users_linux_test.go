package cache

import (
	"errors"
	"os"
	"path/filepath"
	"syscall"
	"testing"
)

const nobody = 65534

// openFolder returns a temporary folder that any user can reach.
func openFolder(t *testing.T, mode os.FileMode) string {
	dir := t.TempDir()
	if err := errors.Join(os.Chmod(filepath.Dir(dir), 0o755), os.Chmod(dir, mode)); err != nil {
		t.Fatal(err)
	}
	return dir
}

// unprivileged runs test as a user to whom permissions apply. The whole process changes user meanwhile.
func unprivileged(t *testing.T, test func()) {
	if os.Getuid() == 0 {
		if err := syscall.Setresuid(nobody, nobody, 0); err != nil {
			t.Skip("cannot change user:", err)
		}
		defer func() {
			if err := syscall.Setresuid(0, 0, 0); err != nil {
				t.Fatal(err)
			}
		}()
	}
	test()
}

func TestUnreadableEntryIsRepaired(t *testing.T) {
	for _, part := range []string{".", "product", "inner", sealFile} {
		cache := &Cache{openFolder(t, 0o777)}
		unprivileged(t, func() {
			dir, _ := use(t, cache)
			if err := os.Chmod(filepath.Join(dir, part), 0); err != nil {
				t.Fatal(err)
			}
			expectRepair(t, cache)
			if entries, _ := os.ReadDir(cache.dir); len(entries) != 1 {
				t.Errorf("with %s unreadable, the cache holds %v", part, entries)
			}
		})
	}
}

func TestAnotherUsersCache(t *testing.T) {
	if os.Getuid() != 0 {
		t.Skip("only root can make files for two users")
	}
	t.Setenv("TMPDIR", openFolder(t, 0o777))
	for _, mode := range []os.FileMode{0o700, 0o755, 0o777, 0o777 | os.ModeSticky} {
		folder := openFolder(t, mode)
		use(t, &Cache{folder})
		var cache *Cache
		var entry string
		unprivileged(t, func() {
			var err error
			if cache, err = Open(folder); err != nil {
				t.Fatal(err)
			}
			entry, _ = use(t, cache)
		})
		// Even the entry with our name for it may come to be another's.
		if err := os.Chown(entry, 0, 0); err != nil {
			t.Fatal(err)
		}
		unprivileged(t, func() { expectRepair(t, cache) })
		if _, built := use(t, &Cache{folder}); built {
			t.Errorf("mode %v: the first user's entry was lost", mode)
		}
	}
}
