package profile

import (
	"cmp"
	"debug/dwarf"
	"debug/elf"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"sort"
	"strings"

	"pawns/runtime"
)

// code is the debug information of an executable.
type code struct {
	units      []*unit
	runtimeDir string // where the runtime was compiled, with a final slash
}

// unit is one file that was compiled, in folder.
type unit struct {
	scope
	folder string
	rows   []row // by address
}

// row says which line the code from an address on comes from.
type row struct {
	address uint64
	file    string
	line    int
}

// scope is the code of a unit, of a function, or of a call that the C compiler or LLVM inlined.
type scope struct {
	ranges [][2]uint64
	name   string
	call   row // the file and line of an inlined call
	inner  []*scope
}

// frame is a call that is under way, whether or not it was inlined.
type frame struct {
	function, file string
	line           int
	folder         string // where a relative name of a file starts
}

func readCode(executable string) (*code, error) {
	file, err := elf.Open(executable)
	if err != nil {
		return nil, fmt.Errorf("cannot read the executable: %w", err)
	}
	defer file.Close()
	if file.Section(".debug_info") == nil {
		return nil, errors.New("the executable has no debug information, which a profile needs: leave out the flag that strips it")
	}
	c := &code{}
	data, err := file.DWARF()
	if err == nil {
		err = c.readUnits(data)
	}
	if err != nil {
		return nil, fmt.Errorf("cannot read the executable's debug information: %w", err)
	}
	return c, nil
}

func (c *code) readUnits(data *dwarf.Data) error {
	for entries := data.Reader(); ; {
		entry, err := entries.Next()
		if entry == nil {
			return err
		}
		u, r := &unit{folder: text(entry, dwarf.AttrCompDir)}, scopeReader{data: data, entries: entries}
		if dir, ok := strings.CutSuffix(resolve(u.folder, text(entry, dwarf.AttrName)), runtime.ProfileSource); ok {
			c.runtimeDir = dir
		}
		if u.ranges, err = data.Ranges(entry); err != nil {
			return err
		}
		lines, err := data.LineReader(entry)
		if lines != nil {
			u.rows, err = readRows(lines)
			r.files = lines.Files()
		}
		if err = cmp.Or(err, r.readChildren(entry, &u.scope)); err != nil {
			return err
		}
		c.units = append(c.units, u)
	}
}

func readRows(lines *dwarf.LineReader) (rows []row, err error) {
	var entry dwarf.LineEntry
	for err = lines.Next(&entry); err == nil; err = lines.Next(&entry) {
		// LLVM gives line 0 to code that it merged from several lines. That stays with the code before it.
		if !entry.EndSequence && entry.Line != 0 && entry.File != nil {
			rows = append(rows, row{entry.Address, entry.File.Name, entry.Line})
		}
	}
	if err != io.EOF {
		return nil, err
	}
	slices.SortStableFunc(rows, func(a, b row) int { return cmp.Compare(a.address, b.address) })
	return rows, nil
}

type scopeReader struct {
	data    *dwarf.Data
	entries *dwarf.Reader
	files   []*dwarf.LineFile
}

// readChildren adds to outer the functions and inlined calls below the entry that was last read.
func (r scopeReader) readChildren(parent *dwarf.Entry, outer *scope) error {
	for parent.Children {
		entry, err := r.entries.Next()
		if entry == nil || entry.Tag == 0 {
			return err
		}
		into := outer
		if entry.Tag == dwarf.TagSubprogram || entry.Tag == dwarf.TagInlinedSubroutine {
			into = &scope{name: r.name(entry), call: r.call(entry)}
			if into.ranges, err = r.data.Ranges(entry); err != nil {
				return err
			}
			outer.inner = append(outer.inner, into)
		}
		if err := r.readChildren(entry, into); err != nil {
			return err
		}
	}
	return nil
}

// name is that of a function, or of the one that it is a copy of.
func (r scopeReader) name(entry *dwarf.Entry) string {
	origin, isCopy := entry.Val(dwarf.AttrAbstractOrigin).(dwarf.Offset)
	if !isCopy {
		return text(entry, dwarf.AttrName)
	}
	entries := r.data.Reader()
	entries.Seek(origin)
	if original, _ := entries.Next(); original != nil {
		return r.name(original)
	}
	return ""
}

func (r scopeReader) call(entry *dwarf.Entry) row {
	file, known := entry.Val(dwarf.AttrCallFile).(int64)
	line, _ := entry.Val(dwarf.AttrCallLine).(int64)
	if !known || file >= int64(len(r.files)) || r.files[file] == nil {
		return row{}
	}
	return row{file: r.files[file].Name, line: int(line)}
}

func text(entry *dwarf.Entry, attribute dwarf.Attr) string {
	value, _ := entry.Val(attribute).(string)
	return value
}

func resolve(folder, name string) string {
	if filepath.IsAbs(name) {
		return filepath.Clean(name)
	}
	return filepath.Join(folder, name)
}

func (s *scope) holds(address uint64) bool {
	return slices.ContainsFunc(s.ranges, func(r [2]uint64) bool { return r[0] <= address && address < r[1] })
}

// frames returns those at an address of the executable's file, the innermost first.
func (c *code) frames(address uint64) (frames []frame) {
	for _, u := range c.units {
		after := sort.Search(len(u.rows), func(i int) bool { return u.rows[i].address > address })
		if after == 0 || !u.holds(address) {
			continue
		}
		at := u.rows[after-1]
		nest := u.nest(address)
		if len(nest) == 0 { // clang names only the functions that have inlined calls.
			nest = []*scope{{}}
		}
		for _, s := range nest {
			frames, at = append(frames, frame{s.name, resolve(u.folder, at.file), at.line, u.folder}), s.call
		}
	}
	return frames
}

// nest lists the scopes inside s that hold an address, the innermost first.
func (s *scope) nest(address uint64) []*scope {
	for _, inner := range s.inner {
		if inner.holds(address) {
			return append(inner.nest(address), inner)
		}
	}
	return nil
}
