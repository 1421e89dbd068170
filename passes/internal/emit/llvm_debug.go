package emit

import (
	"regexp"

	"pawns/ir/llvm"
	"pawns/ir/low"
	"pawns/ir/source"
)

// Debug asks for debug information.
type Debug struct {
	Root   string // the name of the program's file
	Folder string // where relative names of files start
}

// place spells pos for a debugger. Code with no place in the source gets a file of its own.
func place(pos source.Pos) llvm.Place {
	if !pos.IsValid() {
		return llvm.Place{File: "<pawnsc>", Line: 1}
	}
	return llvm.Place{File: pos.File.Name, Line: pos.Line()}
}

// plainNames finds the functions whose symbol, which perf shows, can be their own name. No other
// file may use the symbol, and it must not be the runtime's, or that of a call that LLVM adds.
func plainNames(p *low.Program) map[low.Symbol]bool {
	simple := regexp.MustCompile(`^[a-z][\w.$']*$`)
	taken := regexp.MustCompile(`^(pw_.*|pawns_.*|llvm\..*|main|mem(cpy|move|set|cmp)|bcmp|bzero|strlen|abort|mcount)$`)
	plain := map[low.Symbol]bool{}
	for _, f := range p.Funcs {
		plain[funcSymbol(f.Name)] = simple.MatchString(f.Name) && !taken.MatchString(f.Name)
	}
	for _, export := range p.Exports {
		delete(plain, export)
	}
	return plain
}

// moveTo gives the next instructions their place. Those that have none keep the last.
func (d *definition) moveTo(pos source.Pos) {
	if d.debugging && pos.IsValid() {
		d.funcs[d.self].MoveTo(place(pos))
	}
}
