package cache

import (
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"time"
)

const (
	// lifetime is how long an entry stays after its last use.
	lifetime = 7 * 24 * time.Hour
	// patience is how long to wait for the lock, whose holder may have been stopped.
	patience = 2 * time.Second
)

// locked runs a short action while no other build runs one. Where there is no lock
// to be had it goes ahead, at the risk of taking an entry from a build that uses it.
func (c *Cache) locked(action func()) {
	if dir, err := os.Open(c.dir); err == nil {
		defer dir.Close()
		deadline := time.Now().Add(patience)
		for syscall.Flock(int(dir.Fd()), syscall.LOCK_EX|syscall.LOCK_NB) == syscall.EWOULDBLOCK && time.Now().Before(deadline) {
			time.Sleep(time.Millisecond)
		}
	}
	action()
}

// removeIf takes an entry away in one step, if it is still unwanted under the lock: by
// then another build may have used or repaired it. The error says that it is stuck.
func (c *Cache) removeIf(entry string, unwanted func(entry string) bool) (err error) {
	name, _, _ := strings.Cut(filepath.Base(entry), ".")
	aside := filepath.Join(c.dir, fmt.Sprint(name, ".", rand.Uint64()))
	c.locked(func() {
		if exists(entry) && unwanted(entry) {
			err = os.Rename(entry, aside)
		}
	})
	// What cannot be deleted is out of the way, and trim tries again.
	_ = filepath.WalkDir(aside, func(path string, found fs.DirEntry, err error) error {
		if err == nil && found.IsDir() {
			_ = os.Chmod(path, 0o700)
		}
		return nil
	})
	_ = os.RemoveAll(aside)
	return err
}

// trim removes old entries and drafts, and nothing else that the folder may
// hold. It is housekeeping, so failures do not matter.
func (c *Cache) trim() {
	ours := regexp.MustCompile(`^[a-z]+-[0-9a-f]{32}(\.[0-9]+)?$`)
	entries, _ := os.ReadDir(c.dir)
	for _, entry := range entries {
		if path := filepath.Join(c.dir, entry.Name()); ours.MatchString(entry.Name()) && isOld(path) {
			_ = c.removeIf(path, isOld)
		}
	}
}

func isOld(entry string) bool {
	info, err := os.Lstat(entry)
	return err == nil && time.Since(info.ModTime()) > lifetime
}
