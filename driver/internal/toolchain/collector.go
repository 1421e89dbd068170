package toolchain

import (
	"context"
	"errors"
	"os"
	"path/filepath"

	"pawns/runtime"
)

const boehmLibrary = "-lgc"

// runtimeSources names the runtime's C files, with one collector or the other.
func runtimeSources(boehm bool) []string {
	if boehm {
		return runtime.BoehmSources()
	}
	return runtime.Sources()
}

// runtimeObjects returns what to tell the linker for the runtime that was built in dir.
func runtimeObjects(dir string) []string {
	_, err := os.Stat(objectOf(dir, runtime.BoehmSource))
	boehm := err == nil
	var objects []string
	for _, name := range runtimeSources(boehm) {
		objects = append(objects, objectOf(dir, name))
	}
	if boehm {
		objects = append(objects, boehmLibrary)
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
