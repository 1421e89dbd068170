// Package low is the IR of words, loads, stores and basic blocks. Each variable
// is bound once, and blocks take parameters. It has no types, but for a mark on
// numbers, and leaves nothing to decide, so an emitter only has to spell it.
package low

import (
	"iter"

	"pawns/ir/fault"
	"pawns/ir/source"
)

// WordSize is the number of bytes in a value.
const WordSize = 8

// Registers is the most arguments that a tail call may have.
const Registers = 6

// Program is a whole program. Its symbols have distinct names within each Space.
type Program struct {
	Roots    []string // static words that start as 0, and that the collector reads
	Data     []*Data
	Foreigns []*Foreign
	Funcs    []*Func
	Omitted  []*Foreign // the functions that a dump only declares
	Main     string     // the function, of no parameters, that is the program; "" for none
	// HandWrittenC says that C code may keep pointers anywhere, with no barrier.
	HandWrittenC bool
	// Exports are the functions and roots that the side unit uses, by LinkName.
	// It calls the functions as C does, so they may have any number of parameters.
	Exports []Symbol
	// SideMain says that the side unit has C's main. The program then defines
	// StartSymbol in its place.
	SideMain bool
	// Rooted says that each pointer that is live at a safepoint is on the root stack, so
	// the collector need not read the machine's stack and registers.
	Rooted bool
	// Counters say where the cells come from, in a program that is profiled.
	Counters []Counter
}

// Data is constant memory: Words, or if there are none the String Text. The address
// of a String is that of its bytes, which follow its length and end in a zero.
type Data struct {
	Name  string
	Words []Value // each an Int or a Symbol
	Tag   Int     // is added to the address of Words
	Text  Text
}

// Foreign is a function that the side unit defines, under its LinkName. It takes
// words and returns one.
type Foreign struct {
	Name   string
	Params int
}

// Func takes the parameters of its first block, to which nothing jumps, and returns
// a word. Passes leave its blocks in the order of Reachable.
type Func struct {
	Name     string
	Pos      source.Pos
	NoInline bool // it exists to keep its callers small, or has a Stack
	Blocks   []*Block

	vars int
}

// Block is instructions, then one way out.
type Block struct {
	Params []*Var
	Instrs []*Instr
	Exit   Exit
}

// Value is an operand: a *Var, an Int, a Symbol or a Text.
type Value interface{ isValue() }

// Var is a variable. It is in scope wherever its binding must have run.
type Var struct {
	ID   int    // unique in its function, and below Func.VarCount
	Name string // as in the source; "" for a temporary
	// Number says that it is never an address in the heap, so it need not be a root.
	Number bool
}

// Int is a constant word.
type Int int64

// Text is a string literal. As an operand it is a String that has no place in memory yet.
type Text string

// Symbol is the address of something static.
type Symbol struct {
	Space Space
	Name  string
}

// Space says what a Symbol names.
type Space string

// The spaces.
const (
	FuncSpace    Space = "func"    // one of Program.Funcs
	ForeignSpace Space = "foreign" // one of Program.Foreigns
	RootSpace    Space = "root"    // one of Program.Roots
	DataSpace    Space = "data"    // one of Program.Data
	RuntimeSpace Space = "runtime" // a function or variable of the runtime, by its name in C
)

func (*Var) isValue()   {}
func (Int) isValue()    {}
func (Text) isValue()   {}
func (Symbol) isValue() {}

// NewVar makes a variable for use in f.
func (f *Func) NewVar(name string) *Var {
	f.vars++
	return &Var{ID: f.vars - 1, Name: name}
}

// VarCount is one more than the largest ID of a variable of f.
func (f *Func) VarCount() int { return f.vars }

// NewBlock appends an empty block to f.
func (f *Func) NewBlock(params ...*Var) *Block {
	b := &Block{Params: params}
	f.Blocks = append(f.Blocks, b)
	return b
}

// Each ranges over funcs, so that a panic in the loop names the function at hand.
func Each(funcs []*Func) iter.Seq2[int, *Func] {
	return fault.Each(funcs, func(f *Func) string { return f.Name })
}

// ImportOmitted makes a Foreign of each omitted function, so that an emitter can declare it.
func (p *Program) ImportOmitted() {
	imported := map[Value]Value{}
	for _, f := range p.Omitted {
		imported[Symbol{FuncSpace, f.Name}] = Symbol{ForeignSpace, f.Name}
	}
	redirect := func(slot *Value) {
		if foreign := imported[*slot]; foreign != nil {
			*slot = foreign
		}
	}
	for _, data := range p.Data {
		for i := range data.Words {
			redirect(&data.Words[i])
		}
	}
	for _, f := range p.Funcs {
		for _, b := range f.Blocks {
			b.Operands(redirect)
		}
	}
	p.Foreigns, p.Omitted = append(p.Foreigns, p.Omitted...), nil
}
