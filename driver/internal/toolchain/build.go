package toolchain

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"sync"

	"pawns/driver/internal/cache"
	"pawns/runtime"
)

// Runtime returns a folder with the runtime's sources, headers and object files.
func (cc *CC) Runtime(ctx context.Context, store *cache.Cache) (string, error) {
	inputs := append(cc.identity(), runtimeSources(cc.Boehm)...)
	err := fs.WalkDir(runtime.C(), ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		text, err := fs.ReadFile(runtime.C(), name)
		inputs = append(inputs, name, string(text))
		return err
	})
	if err != nil {
		return "", err
	}
	return store.Entry("runtime", inputs, func(dir string) error {
		if err := os.CopyFS(dir, runtime.C()); err != nil {
			return err
		}
		return cc.compileRuntime(ctx, dir)
	})
}

func (cc *CC) compileRuntime(ctx context.Context, dir string) error {
	if cc.Boehm {
		if err := cc.findBoehm(ctx, dir); err != nil {
			return err
		}
	}
	sources := runtimeSources(cc.Boehm)
	errs := make([]error, len(sources))
	var group sync.WaitGroup
	for i, name := range sources {
		group.Go(func() {
			_, errs[i] = cc.run(ctx, cc.withFlags("-c", filepath.Join(dir, name), "-o", objectOf(dir, name))...)
		})
	}
	group.Wait()
	for _, err := range errs {
		if err != nil {
			return errors.Join(errors.New("cannot build the runtime"), err)
		}
	}
	return nil
}

// Executable returns the path of the program made from code alone.
func (cc *CC) Executable(ctx context.Context, store *cache.Cache, runtimeDir, code string) (string, error) {
	// The name of the runtime's folder stands for the compiler and flags too.
	dir, err := store.Entry("program", append(cc.LLVM.identity(), filepath.Base(runtimeDir), code), func(dir string) error {
		main, err := cc.generated(ctx, dir, code)
		if err != nil {
			return err
		}
		args := slices.Concat([]string{"-I", runtimeDir, "-o", filepath.Join(dir, "program"), main}, runtimeObjects(runtimeDir))
		warnings, err := cc.run(ctx, cc.withFlags(args...)...)
		if err != nil {
			return err
		}
		return cc.warn(warnings)
	})
	if err != nil {
		return "", err
	}
	return filepath.Join(dir, "program"), nil
}

// generated puts code in dir as a file that the C compiler takes: C, or an object file.
func (cc *CC) generated(ctx context.Context, dir, code string) (string, error) {
	if cc.LLVM != nil {
		object := filepath.Join(dir, "program.o")
		return object, cc.LLVM.compile(ctx, code, object)
	}
	path := filepath.Join(dir, "program.c")
	return path, os.WriteFile(path, []byte(cc.forDebugger(code)), 0o666)
}

func (cc *CC) warn(warnings string) error {
	if warnings == "" || cc.Warnings == nil {
		return nil
	}
	_, err := io.WriteString(cc.Warnings, warnings)
	return err
}
