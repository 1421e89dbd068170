package toolchain

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"pawns/driver/internal/cache"
	"pawns/ir/low"
)

// Mixed is a program with hand-written C in it.
type Mixed struct {
	Code    string // what the back end wrote
	Side    *low.Side
	Files   []string // .c and .o files
	Modules []string // the paths of the Pawns files
}

// Undefined says that nothing defines main, or some of the extern functions.
type Undefined struct{ Names []string }

func (u *Undefined) Error() string { return "nothing defines " + strings.Join(u.Names, ", ") }

// MixedExecutable returns the path of the program. Its place in the cache depends
// on the hand-written C as preprocessed, and so on every header that is included.
func (cc *CC) MixedExecutable(ctx context.Context, store *cache.Cache, runtimeDir string, program Mixed) (string, error) {
	w, err := newWorkspace(program)
	if err != nil {
		return "", err
	}
	defer os.RemoveAll(w.dir)
	b := &mixedBuild{cc: cc, Mixed: program, workspace: w, store: store, runtimeDir: runtimeDir}
	executable, err := b.build(ctx, false)
	if _, failed := errors.AsType[*Failure](err); failed && len(w.spared) > 0 {
		// MODULE.h may be the author's own after all, unless it has errors itself.
		if built, again := b.build(ctx, true); again == nil || !w.blamesSpared(again) {
			executable, err = built, again
		}
	}
	if err == nil {
		err = cc.warn(w.tidy(b.warnings))
	}
	if failure, ok := errors.AsType[*Failure](err); ok {
		failure.Output = w.tidy(failure.Output)
	}
	return executable, err
}

type mixedBuild struct {
	Mixed
	*workspace
	cc         *CC
	store      *cache.Cache
	runtimeDir string
	warnings   string
}

// handWritten is a file of C to compile.
type handWritten struct {
	path         string
	flags        []string
	preprocessed string // with none of the program's names
}

func (b *mixedBuild) build(ctx context.Context, spare bool) (string, error) {
	b.warnings = ""
	inputs, err := b.cc.generatedInputs(ctx, b.runtimeDir, b.Code)
	if err != nil {
		return "", err
	}
	inputs = append(inputs, b.Side.Unit)
	var sources []*handWritten
	var objects []string
	for _, file := range b.Files {
		if filepath.Ext(file) != ".c" {
			objects = append(objects, asOperand(file))
			continue
		}
		path, err := b.place(file, spare)
		if err != nil {
			return "", err
		}
		sources = append(sources, b.source(path, file))
	}
	sources = append(sources, b.source(b.path(sideUnit), b.Modules...))
	for _, s := range sources {
		output := b.path("preprocessed.i")
		if _, err := b.compile(ctx, s.flags, "-E", "-DPAWNS_PROBE", s.path, "-o", output); err != nil {
			return "", err
		}
		text, err := os.ReadFile(output)
		if err != nil {
			return "", err
		}
		s.preprocessed = b.tidy(string(text))
		inputs = append(inputs, s.preprocessed)
	}
	for _, path := range objects {
		if contents, err := os.ReadFile(path); err == nil {
			inputs = append(inputs, string(contents))
		}
	}
	compile := func(dir string) error { return b.compileAll(ctx, sources, dir) }
	link := func(executable string, compiled []string) (string, error) {
		return b.link(ctx, executable, slices.Concat(compiled, objects, runtimeObjects(b.runtimeDir)))
	}
	executable, warnings, err := b.cc.program(b.store, recipe{inputs, compile, link})
	b.warnings += warnings
	return executable, err
}

// source describes a file whose own headers lie beside some others. The flags
// keep the meaning of C that mixes the types of words, and relies on wrapping.
func (b *mixedBuild) source(path string, beside ...string) *handWritten {
	flags := []string{"-std=gnu17", "-fno-strict-aliasing", "-fwrapv", "-Wno-int-conversion", "-Wno-incompatible-pointer-types",
		"-Wno-error=implicit-function-declaration", "-Wno-error=implicit-int",
		"-I", b.path(systemFolder), "-iquote", b.path(moduleFolder)}
	for _, file := range beside {
		flags = append(flags, "-iquote", asOperand(filepath.Dir(file)))
	}
	if filepath.Base(path) != sideUnit && strings.HasPrefix(path, b.dir) {
		flags = append(flags, "-ffile-prefix-map="+filepath.Dir(path)+"="+filepath.Dir(beside[0]))
	}
	return &handWritten{path: path, flags: flags}
}

func (b *mixedBuild) compile(ctx context.Context, flags []string, args ...string) (string, error) {
	compiler := b.cc.forCompiling()
	return compiler.run(ctx, compiler.withFlags(slices.Concat(flags, args)...)...)
}

// compileAll puts in dir the object files of sources, the last of which is the side
// unit, and of the generated code. A name that a file declares itself, or gets from
// another header, is hidden in ours.
func (b *mixedBuild) compileAll(ctx context.Context, sources []*handWritten, dir string) error {
	generated := make(chan error, 1)
	go func() {
		_, err := b.cc.compileGenerated(ctx, b.runtimeDir, b.Code, b.dir, filepath.Join(dir, generatedObject))
		generated <- err
	}()
	err := b.compileHandWritten(ctx, sources, dir)
	if fault := <-generated; err == nil && fault != nil {
		if ctx.Err() != nil {
			return ctx.Err()
		}
		return errors.New("cannot compile the generated code: " + b.tidy(fault.Error()))
	}
	return err
}

func (b *mixedBuild) compileHandWritten(ctx context.Context, sources []*handWritten, dir string) error {
	voidMain, probes := false, b.cc.stackProbes(ctx)
	for i, s := range sources {
		declared := declaredIn(s.preprocessed)
		object := filepath.Join(dir, fmt.Sprintf("%0*d-%s.o", len(fmt.Sprint(len(sources))), i, filepath.Base(s.path)))
		args := append([]string{"-DPAWNS_PROBED", "-c", s.path, "-o", object}, probes...)
		for _, name := range declared.among(b.Side) {
			args = append(args, "-DPAWNS_HIDE_"+name)
		}
		if voidMain = voidMain || declared.voidMain; voidMain {
			args = append(args, "-DPAWNS_VOID_MAIN")
		}
		warnings, err := b.compile(ctx, s.flags, args...)
		if err != nil {
			return err
		}
		b.warnings += warnings
	}
	return nil
}

// link gives a Pawns function its plain name as a symbol only when the linker asks
// for it, so that none can take the place of a function in a library.
func (b *mixedBuild) link(ctx context.Context, executable string, objects []string) (warnings string, err error) {
	args := slices.Concat([]string{"-o", executable}, objects, []string{"-lm"})
	if b.Side.HasMain {
		args = append(args, "-Wl,--wrap=main")
	}
	undefined := regexp.MustCompile("undefined (?:reference to|symbol:) [`']?(?:__real_)?(\\w+)")
	for {
		warnings, err := b.cc.run(ctx, b.cc.withFlags(args...)...)
		failure, ok := errors.AsType[*Failure](err)
		if !ok {
			return warnings, err
		}
		failure.Output = strings.ReplaceAll(failure.Output, filepath.Dir(objects[0]), b.dir) // which messages leave out
		var missing []string
		before := len(args)
		for _, match := range undefined.FindAllStringSubmatch(failure.Output, -1) {
			name := match[1]
			definition := "-Wl,--defsym=" + name + "=" + b.Side.Symbols[name]
			if name == "main" || slices.ContainsFunc(b.Side.Externs, func(e low.Extern) bool { return e.Name == name }) {
				missing = append(missing, name)
			} else if b.Side.Symbols[name] != "" && !slices.Contains(args, definition) {
				args = append(args, definition)
			}
		}
		if len(missing) > 0 {
			return "", &Undefined{missing}
		} else if len(args) == before {
			return "", err
		}
	}
}
