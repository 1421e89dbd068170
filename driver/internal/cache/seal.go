package cache

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"syscall"

	"pawns/driver/internal/atomicfile"
)

// sealFile is in every entry. It lists the other files, one a line, and ends with a digest of them all.
const sealFile = ".seal"

// seal records what a draft holds, and waits until all of it is on the disk.
func seal(draft, entryName string) error {
	var files []string
	err := fs.WalkDir(os.DirFS(draft), ".", func(name string, found fs.DirEntry, err error) error {
		if err == nil && found.Type().IsRegular() {
			files = append(files, name)
		}
		return err
	})
	if err != nil {
		return err
	}
	sum, err := digest(draft, entryName, files)
	if err != nil {
		return err
	}
	if err := os.WriteFile(filepath.Join(draft, sealFile), []byte(strings.Join(append(files, sum), "\n")), 0o666); err != nil {
		return err
	}
	return atomicfile.SyncTree(draft)
}

// isIntact reports whether an entry's files can be read, and are as they were sealed.
func isIntact(entry string) bool {
	text, err := readRegular(filepath.Join(entry, sealFile))
	if err != nil {
		return false
	}
	lines := strings.Split(string(text), "\n")
	sum, err := digest(entry, filepath.Base(entry), lines[:len(lines)-1])
	return err == nil && sum == lines[len(lines)-1]
}

func digest(dir, entryName string, files []string) (string, error) {
	const execute = 0o1
	hash := sha256.New()
	fmt.Fprintln(hash, entryName)
	for _, name := range files {
		path := filepath.Join(dir, name)
		contents, err := readRegular(path)
		if err != nil {
			return "", err
		}
		fmt.Fprintln(hash, name, syscall.Access(path, execute) == nil, len(contents))
		hash.Write(contents)
	}
	return fmt.Sprintf("%x", hash.Sum(nil)), nil
}

// readRegular does not wait on a pipe, or read a device for ever.
func readRegular(path string) ([]byte, error) {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return nil, errors.New(path + " is not a regular file")
	}
	return os.ReadFile(path)
}
