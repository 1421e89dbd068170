// Package cache keeps build products in folders named after all that went into them.
package cache

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"syscall"
	"time"
)

// Cache is a folder of entries, which any number of processes and users may share.
type Cache struct{ dir string }

// Open returns the cache in dir, or else $PAWNSC_CACHE, or else the user's cache
// folder. If that cannot be written, it uses one under the temporary folder.
func Open(dir string) (*Cache, error) {
	dir = cmp.Or(dir, os.Getenv("PAWNSC_CACHE"))
	if user, err := os.UserCacheDir(); dir == "" && err == nil {
		dir = filepath.Join(user, "pawnsc")
	}
	if dir == "" || !isWritable(dir) {
		first := filepath.Join(os.TempDir(), fmt.Sprintf("pawnsc-cache-%d", os.Getuid()))
		dir = first
		for taken := 1; !isWritable(dir) || !isPrivate(dir); taken++ {
			if !exists(dir) {
				return nil, fmt.Errorf("cannot keep a cache, even in %s: set PAWNSC_CACHE to a folder that you can write to", dir)
			}
			dir = fmt.Sprint(first, "-", taken)
		}
	}
	dir, err := filepath.Abs(dir)
	return &Cache{dir}, err
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}

func isWritable(dir string) bool {
	const writeAndSearch = 0o3
	return os.MkdirAll(dir, 0o700) == nil && syscall.Access(dir, writeAndSearch) == nil
}

// isPrivate reports whether no other user can have put programs in dir.
func isPrivate(dir string) bool {
	var stat syscall.Stat_t
	return syscall.Lstat(dir, &stat) == nil && int(stat.Uid) == os.Getuid() && stat.Mode&0o022 == 0
}

// Entry returns the folder for a list of inputs, and has fill make it if there is
// none, or if it is not as fill left it. The folder appears whole or not at all, so
// builds that race are safe: each fills its own, and the first to finish wins.
func (c *Cache) Entry(kind string, inputs []string, fill func(dir string) error) (string, error) {
	hash := sha256.New()
	for _, input := range inputs {
		fmt.Fprintf(hash, "%d:%s", len(input), input)
	}
	// A damaged entry that cannot be removed is passed over for the next name.
	for {
		// Each user has entries of their own, which others cannot read.
		fmt.Fprintf(hash, "user %d", os.Getuid())
		entry := filepath.Join(c.dir, fmt.Sprintf("%s-%x", kind, hash.Sum(nil)[:16]))
		c.locked(func() { _ = os.Chtimes(entry, time.Now(), time.Now()) }) // It only keeps trim away.
		if isIntact(entry) {
			return entry, nil
		}
		if c.removeIf(entry, func(entry string) bool { return !isIntact(entry) }) != nil {
			continue
		}
		if isIntact(entry) { // Another build has just made it.
			return entry, nil
		}
		return entry, c.build(entry, fill)
	}
}

func (c *Cache) build(entry string, fill func(dir string) error) error {
	c.trim()
	draft, err := os.MkdirTemp(c.dir, filepath.Base(entry)+".")
	if err != nil {
		return err
	}
	defer os.RemoveAll(draft)
	if err := fill(draft); err != nil {
		return err
	}
	if err := seal(draft, filepath.Base(entry)); err != nil {
		return err
	}
	if err := os.Rename(draft, entry); err != nil && !isIntact(entry) {
		return err
	}
	return nil
}
