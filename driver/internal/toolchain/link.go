package toolchain

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"

	"pawns/driver/internal/cache"
)

// A recipe says how to make a program.
type recipe struct {
	inputs  []string               // all that decides it, but for libraries and the linker's flags
	compile func(dir string) error // leaves object files in dir, whose names are in the order to link them
	link    func(executable string, objects []string) (warnings string, err error)
}

// program returns the path of the program in the cache, and what the linker said if it is new there.
//
// Only the linker knows which files a library comes to, after search paths, scripts and
// thin archives. So a program that may use one is linked every time, from cached objects.
func (cc *CC) program(store *cache.Cache, r recipe) (executable, warnings string, err error) {
	inputs := slices.Concat(r.inputs, cc.flags)
	fill := func(dir string) error {
		if err := r.compile(dir); err != nil {
			return err
		}
		objects, err := objectsIn(dir)
		if err == nil {
			warnings, err = r.link(filepath.Join(dir, programFile), objects)
		}
		for _, object := range objects {
			os.Remove(object) // One that stays only takes up room.
		}
		return err
	}
	if cc.mayNameLibraries() {
		linked, said, err := r.linkAfresh(store)
		if err != nil {
			return "", "", err
		}
		inputs, fill = []string{string(linked)}, func(dir string) error {
			warnings = said
			return os.WriteFile(filepath.Join(dir, programFile), linked, 0o777)
		}
	}
	dir, err := store.Entry("program", inputs, fill)
	if err != nil {
		return "", "", err
	}
	return filepath.Join(dir, programFile), warnings, nil
}

const programFile = "program"

func (r recipe) linkAfresh(store *cache.Cache) (linked []byte, warnings string, err error) {
	dir, err := store.Entry("objects", r.inputs, r.compile)
	if err != nil {
		return nil, "", err
	}
	objects, err := objectsIn(dir)
	if err != nil {
		return nil, "", err
	}
	scratch, err := temporaryFolder()
	if err != nil {
		return nil, "", err
	}
	defer os.RemoveAll(scratch)
	if warnings, err = r.link(filepath.Join(scratch, programFile), objects); err == nil {
		linked, err = os.ReadFile(filepath.Join(scratch, programFile))
	}
	return linked, warnings, err
}

func objectsIn(dir string) (objects []string, err error) {
	entries, err := os.ReadDir(dir)
	for _, entry := range entries {
		if filepath.Ext(entry.Name()) == ".o" {
			objects = append(objects, filepath.Join(dir, entry.Name()))
		}
	}
	return objects, err
}

// mayNameLibraries is true unless every flag is known to bring no file to the linker.
func (cc *CC) mayNameLibraries() bool {
	harmless := regexp.MustCompile(`^-([OgDUIfm]|W[^l]|Wl[^,]|w$|std=|pedantic|pipe$)`)
	return os.Getenv("LIBRARY_PATH") != "" || slices.ContainsFunc(cc.flags, func(flag string) bool { return !harmless.MatchString(flag) })
}

// forCompiling returns the compiler without those of the user's flags that are for the linker.
func (cc *CC) forCompiling() *CC {
	forLinker := regexp.MustCompile(`^(-l.|-L.|-Wl,)|^[^-@].*\.(o|a|so(\.[0-9.]+)?|dylib)$`)
	compiler := &CC{command: cc.command}
	for i := 0; i < len(cc.flags); i++ {
		if flag := cc.flags[i]; flag == "-l" || flag == "-L" || flag == "-Xlinker" {
			i++
		} else if !forLinker.MatchString(flag) {
			compiler.flags = append(compiler.flags, flag)
		}
	}
	return compiler
}
