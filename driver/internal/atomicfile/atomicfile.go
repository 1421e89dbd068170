// Package atomicfile replaces files so that nobody sees one half written.
package atomicfile

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"

	"pawns/driver/internal/interrupt"
)

// Write puts data at path, or leaves path as it was, even if a signal comes. It follows
// symbolic links, and writes to a device or pipe in place.
func Write(path string, data []byte, perm fs.FileMode) error {
	return explain(path, write(path, data, perm, false))
}

// Replace is Write for a file that exists and may be written. It keeps the file's mode.
func Replace(path string, data []byte) error {
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return explain(path, err)
	}
	defer file.Close()
	info, err := file.Stat()
	if err != nil {
		return explain(path, err)
	}
	return explain(path, write(path, data, info.Mode(), true))
}

func explain(path string, err error) error {
	if cause := errors.Unwrap(err); cause != nil {
		return fmt.Errorf("cannot write %s: %w", path, cause) // err itself names the draft
	}
	return err
}

func write(path string, data []byte, perm fs.FileMode, ignoreUmask bool) error {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return os.WriteFile(path, data, perm)
	}
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	return interrupt.Guard(func(context.Context) error { return writeByDraft(path, data, perm, ignoreUmask) })
}

func writeByDraft(path string, data []byte, perm fs.FileMode, ignoreUmask bool) error {
	draft := filepath.Join(filepath.Dir(path), ".pawnsc-"+rand.Text())
	defer os.Remove(draft)
	file, err := os.OpenFile(draft, os.O_WRONLY|os.O_CREATE|os.O_EXCL, perm)
	if err != nil {
		return err
	}
	_, err = file.Write(data)
	if err == nil && ignoreUmask {
		err = file.Chmod(perm)
	}
	if err := cmp.Or(err, syncAndClose(file)); err != nil {
		return err
	}
	return os.Rename(draft, path)
}

// SyncTree waits until a folder and all in it are on the disk. Without that, a crash
// can leave the folder renamed and its files empty.
func SyncTree(dir string) error {
	return filepath.WalkDir(dir, func(path string, found fs.DirEntry, err error) error {
		if err != nil || !found.IsDir() && !found.Type().IsRegular() {
			return err
		}
		file, err := os.Open(path)
		if err != nil {
			return err
		}
		return syncAndClose(file)
	})
}

func syncAndClose(file *os.File) error {
	err := file.Sync()
	if errors.Is(err, errors.ErrUnsupported) || errors.Is(err, syscall.EINVAL) {
		err = nil // The file system has no such thing.
	}
	return cmp.Or(err, file.Close())
}
