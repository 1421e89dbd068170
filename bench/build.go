package bench

import (
	"context"
	"debug/elf"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"

	"pawns/driver"
	"pawns/ir/source"
)

// BuildError says that a Pawns program did not build.
type BuildError struct {
	Program, Config string
	Result          *driver.Result // with the diagnostics
	Err             error
}

func (e *BuildError) Error() string { return fmt.Sprintf("%s, %s: %v", e.Program, e.Config, e.Err) }
func (e *BuildError) Unwrap() error { return e.Err }

func (s *session) buildPawns(ctx context.Context, e *entry, options driver.Options) error {
	options.ProgramCacheDir = filepath.Join(s.dir, "cache")
	compiler := driver.New(options)
	compile, finish := compiler.Compile, s.link
	if options.Backend == driver.BackendInterp {
		compile, finish = compiler.Prepare, s.interpret
	}
	start := time.Now()
	result, err := compile(e.program.Source)
	e.PawnscSeconds = time.Since(start).Seconds()
	if err == nil {
		err = finish(ctx, e, compiler, result)
	}
	if err != nil {
		return &BuildError{e.Program, e.Config, result, err}
	}
	return nil
}

// code is all that decides an executable.
type code struct {
	program               *Program
	output, runtime, llvm string
}

// link builds an executable, unless another configuration has given the same code.
func (s *session) link(ctx context.Context, e *entry, compiler *driver.Compiler, result *driver.Result) error {
	key := code{e.program, result.Unit.Output, fmt.Sprint(compiler.GC, compiler.CC, compiler.CFlags, compiler.CFiles), compiler.LLVM}
	if e.sameAs = s.linked[key]; e.sameAs != nil {
		e.ToolSeconds, e.CodeBytes = e.sameAs.ToolSeconds, e.sameAs.CodeBytes
		return nil
	}
	s.linked[key] = e
	if !s.runtimes[key.runtime] {
		s.runtimes[key.runtime] = true
		if err := s.timeLink(ctx, e, compiler, result); err != nil {
			return err
		}
	}
	return s.timeLink(ctx, e, compiler, result)
}

// timeLink times the tools on the program alone, once the runtime is in the cache.
func (s *session) timeLink(ctx context.Context, e *entry, compiler *driver.Compiler, result *driver.Result) error {
	start := time.Now()
	if err := compiler.Link(ctx, result); err != nil {
		return err
	}
	e.ToolSeconds, e.CodeBytes = time.Since(start).Seconds(), codeSize(result.Executable)
	dir, err := os.MkdirTemp(s.dir, "program")
	if err != nil {
		return err
	}
	// Out of the cache, it cannot stand in for a later build.
	dir = filepath.Join(dir, "built")
	e.command, e.reportsHeap = []string{filepath.Join(dir, filepath.Base(result.Executable))}, true
	return errors.Join(os.Rename(filepath.Dir(result.Executable), dir), os.RemoveAll(compiler.ProgramCacheDir))
}

// interpret arranges for a pawnsc of its own to run the program, so that it can be measured like any other.
func (s *session) interpret(_ context.Context, e *entry, compiler *driver.Compiler, _ *driver.Result) error {
	if s.Pawnsc == "" {
		return &driver.OptionError{Message: "the back end interp needs the path of pawnsc"}
	}
	e.command = []string{s.Pawnsc, "run", "--backend=interp", fmt.Sprint("-O", compiler.Level), "--disable-pass=" + strings.Join(compiler.Disabled, ","),
		"--domain=" + compiler.Analysis.Folding().Name()}
	for _, folder := range compiler.ImportPath {
		e.command = append(e.command, "--import-path="+folder)
	}
	file := e.program.Source
	if file.NotationGiven && file.Notation == source.Classic {
		e.command = append(e.command, "--syntax=classic")
	} else if file.NotationGiven {
		e.command = append(e.command, "--syntax=paper")
	}
	if e.program.onDisk {
		path, err := filepath.Abs(file.Name)
		e.command = append(e.command, path)
		return err
	}
	path := filepath.Join(s.dir, e.Program+".pawns")
	e.command = append(e.command, path)
	return os.WriteFile(path, []byte(file.Text), 0o666)
}

// codeSize returns the bytes of machine code in an ELF executable, or 0 for another kind.
func codeSize(path string) (size int64) {
	file, err := elf.Open(path)
	if err != nil {
		return 0
	}
	defer file.Close()
	for _, section := range file.Sections {
		if section.Flags&elf.SHF_EXECINSTR != 0 {
			size += int64(section.Size)
		}
	}
	return size
}
