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
	inputs, err := cc.identity(ctx)
	if err != nil {
		return "", err
	}
	inputs = append(inputs, runtimeSources(cc.Boehm, cc.profiled)...)
	err = fs.WalkDir(runtime.C(), ".", func(name string, entry fs.DirEntry, err error) error {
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
	sources, compiler := runtimeSources(cc.Boehm, cc.profiled), cc.forCompiling()
	errs := make([]error, len(sources))
	var group sync.WaitGroup
	for i, name := range sources {
		group.Go(func() {
			_, errs[i] = compiler.run(ctx, compiler.withFlags("-c", filepath.Join(dir, name), "-o", objectOf(dir, name))...)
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
	inputs, err := cc.generatedInputs(ctx, runtimeDir, code)
	if err != nil {
		return "", err
	}
	var warnings string
	compile := func(dir string) (err error) {
		warnings, err = cc.compileGenerated(ctx, runtimeDir, code, dir, filepath.Join(dir, generatedObject))
		return err
	}
	link := func(executable string, objects []string) (string, error) {
		return cc.run(ctx, cc.withFlags(slices.Concat([]string{"-o", executable}, objects, runtimeObjects(runtimeDir))...)...)
	}
	executable, linkWarnings, err := cc.program(store, recipe{inputs, compile, link})
	if err != nil {
		return "", err
	}
	return executable, cc.warn(warnings + linkWarnings)
}

const generatedObject = "program.o"

// generatedInputs lists all that decides the object file of generated code.
// The name of the runtime's folder stands for the C compiler and its flags too.
func (cc *CC) generatedInputs(ctx context.Context, runtimeDir, code string) ([]string, error) {
	inputs, err := cc.LLVM.identity(ctx)
	return append(inputs, filepath.Base(runtimeDir), code), err
}

// compileGenerated makes an object file of code. If that is C, it leaves the text in sourceDir.
func (cc *CC) compileGenerated(ctx context.Context, runtimeDir, code, sourceDir, object string) (warnings string, err error) {
	if cc.LLVM != nil {
		return "", cc.LLVM.compile(ctx, code, object)
	}
	path, compiler := filepath.Join(sourceDir, "program.c"), cc.forCompiling()
	if err := os.WriteFile(path, []byte(cc.forDebugger(code)), 0o666); err != nil {
		return "", err
	}
	return compiler.run(ctx, compiler.withFlags("-I", runtimeDir, "-c", path, "-o", object)...)
}

func (cc *CC) warn(warnings string) error {
	if warnings == "" || cc.Warnings == nil {
		return nil
	}
	_, err := io.WriteString(cc.Warnings, warnings)
	return err
}

const boehmLibrary = "-lgc"

// runtimeSources names the runtime's C files, with one collector or the other.
func runtimeSources(boehm, profiled bool) []string {
	sources := runtime.Sources()
	if boehm {
		sources = runtime.BoehmSources()
	}
	if profiled {
		sources = append(sources, runtime.ProfileSource)
	}
	return sources
}

// runtimeObjects returns what to tell the linker for the runtime that was built in dir.
func runtimeObjects(dir string) []string {
	boehm, profiled := isRegular(objectOf(dir, runtime.BoehmSource)), isRegular(objectOf(dir, runtime.ProfileSource))
	var objects []string
	for _, name := range runtimeSources(boehm, profiled) {
		objects = append(objects, objectOf(dir, name))
	}
	if boehm {
		objects = append(objects, boehmLibrary)
	}
	if profiled {
		objects = append(objects, countAllocators)
	}
	return objects
}

func objectOf(dir, source string) string { return filepath.Join(dir, source+".o") }

// findBoehm builds a small program in dir, to learn whether the headers and library are there.
func (cc *CC) findBoehm(ctx context.Context, dir string) error {
	const text = "#include <gc/gc.h>\nint main(void) { GC_set_stackbottom(0, 0); return 0; }\n"
	probe := filepath.Join(dir, "probe")
	if err := os.WriteFile(probe+".c", []byte(text), 0o666); err != nil {
		return err
	}
	_, err := cc.run(ctx, cc.withFlags("-w", "-o", probe, probe+".c", boehmLibrary)...)
	if _, failed := errors.AsType[*Failure](err); failed {
		return errors.Join(errors.New("--gc=boehm needs the Boehm collector, 8.2 or later: install it "+
			"(Debian and Ubuntu: apt install libgc-dev; Fedora: dnf install gc-devel), or leave out --gc"), err)
	}
	return err
}
