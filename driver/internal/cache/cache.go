// Package cache keeps build products in folders named after all that went into them.
package cache

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"syscall"
	"time"
)

// lifetime is how long an entry stays after its last use.
const lifetime = 7 * 24 * time.Hour

// Cache is a folder of entries, which any number of processes may share.
type Cache struct{ dir string }

// Open returns the cache in dir, or else $PAWNSC_CACHE, or else the user's cache
// folder. If that cannot be written, it uses one under the temporary folder.
func Open(dir string) (*Cache, error) {
	dir = cmp.Or(dir, os.Getenv("PAWNSC_CACHE"))
	if user, err := os.UserCacheDir(); dir == "" && err == nil {
		dir = filepath.Join(user, "pawnsc")
	}
	if dir == "" || !isWritable(dir) {
		dir = filepath.Join(os.TempDir(), fmt.Sprintf("pawnsc-cache-%d", os.Getuid()))
		if !isWritable(dir) || !isPrivate(dir) {
			return nil, fmt.Errorf("cannot keep a cache, even in %s: set PAWNSC_CACHE to a folder that you can write to", dir)
		}
	}
	dir, err := filepath.Abs(dir)
	return &Cache{dir}, err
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
// none. The folder appears whole or not at all, so builds that race are safe:
// each fills its own, and the first to finish wins.
func (c *Cache) Entry(kind string, inputs []string, fill func(dir string) error) (string, error) {
	hash := sha256.New()
	for _, input := range inputs {
		fmt.Fprintf(hash, "%d:%s", len(input), input)
	}
	entry := filepath.Join(c.dir, fmt.Sprintf("%s-%x", kind, hash.Sum(nil)[:16]))
	if now := time.Now(); os.Chtimes(entry, now, now) == nil {
		return entry, nil
	}
	c.trim()
	draft, err := os.MkdirTemp(c.dir, filepath.Base(entry)+".")
	if err != nil {
		return "", err
	}
	defer os.RemoveAll(draft)
	if err := fill(draft); err != nil {
		return "", err
	}
	if err := os.Rename(draft, entry); err != nil {
		if _, absent := os.Stat(entry); absent != nil {
			return "", err
		}
	}
	return entry, nil
}

// trim removes old entries and drafts, and nothing else that the folder may
// hold. It is housekeeping, so failures do not matter.
func (c *Cache) trim() {
	ours := regexp.MustCompile(`^[a-z]+-[0-9a-f]{32}(\.[0-9]+)?$`)
	entries, _ := os.ReadDir(c.dir)
	for _, entry := range entries {
		if info, err := entry.Info(); err == nil && time.Since(info.ModTime()) > lifetime && ours.MatchString(entry.Name()) {
			os.RemoveAll(filepath.Join(c.dir, entry.Name()))
		}
	}
}
