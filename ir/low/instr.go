package low

import "pawns/ir/source"

// Instr is `Dest = Op Args`.
type Instr struct {
	Pos  source.Pos
	Dest *Var // nil if the operation gives nothing, or is a Call whose result is not wanted
	Op   Op
	Args []Value
}

// Op is the operation of an instruction.
type Op string

// Operations on two words. They wrap, and a comparison gives 0 or 1.
const (
	Add        Op = "add"
	Subtract   Op = "sub"
	Multiply   Op = "mul"
	Divide     Op = "div" // the divisor is neither 0 nor -1
	Remainder  Op = "rem" // the same
	And        Op = "and"
	Or         Op = "or"
	Xor        Op = "xor"
	ShiftLeft  Op = "shl" // the count is from 0 to 63
	ShiftRight Op = "sar" // the same; keeps the sign

	Equal        Op = "eq"
	NotEqual     Op = "ne"
	Less         Op = "lt"
	LessEqual    Op = "le"
	Greater      Op = "gt"
	GreaterEqual Op = "ge"
	Below        Op = "below"    // Less, without signs
	NotBelow     Op = "notbelow" // GreaterEqual, without signs
)

// Operations on memory, and calls. An offset is an Int, and counts bytes.
const (
	Load      Op = "load"      // base, offset
	LoadByte  Op = "loadbyte"  // base, offset; gives 0 to 255
	Store     Op = "store"     // base, offset, value
	StoreByte Op = "storebyte" // base, offset, value
	Call      Op = "call"      // code, arguments...
	// Fill is a Store, with no barrier, to a field that New left blank. The collector
	// watches each cell that a variable points into, so the address must have come
	// from that New by way of variables alone: see LooseFills.
	Fill Op = "fill"
	// Keep needs its operand, here and as it is. So a pointer stays visible to the
	// collector up to this point, and the block cannot be run speculatively.
	Keep Op = "keep"
	// Prefetch asks for the memory at its operand, which need not be an address at all.
	Prefetch Op = "prefetch"
	// Hide gives its operand, here, as a value of which a back end knows nothing.
	Hide Op = "hide"
	// Stack gives the address of some words, counted by an Int, in the function's frame:
	// the same each time it runs. The function must be NoInline and make no TailCall,
	// since a C compiler makes none from a frame that something may point into.
	Stack Op = "stack"
)

// Operations on the root stack, which only a Rooted program has. Each function leaves it as it
// found it. A depth is an Int that counts words down from the top, where the first is 1.
const (
	Grow     Op = "grow"     // words; moves the top by an Int, which may be negative
	Hold     Op = "hold"     // depth, value; stores the value there
	RootCell Op = "rootcell" // depth; the address of that word, for a cell that Stack would give
)

// Operations that lowering removes before a program reaches an emitter.
const (
	Update   Op = "update"   // a Store of what may be a pointer, to a cell that may be old
	New      Op = "new"      // tag, fields...; the address of a fresh cell, plus the tag
	NewLeaf  Op = "newleaf"  // a New whose fields can never hold a pointer
	Constant Op = "constant" // tag, fields...; a New of constants, which are never updated
)

// Negation returns the comparison that holds when o does not, and whether o is a comparison.
func (o Op) Negation() (Op, bool) {
	for _, pair := range [][2]Op{{Equal, NotEqual}, {Less, GreaterEqual}, {Greater, LessEqual}, {Below, NotBelow}} {
		switch o {
		case pair[0]:
			return pair[1], true
		case pair[1]:
			return pair[0], true
		}
	}
	return "", false
}

// Acts reports whether the operation must run even if nothing reads its result.
func (o Op) Acts() bool {
	switch o {
	case Store, StoreByte, Update, Fill, Call, Keep, Prefetch, Grow, Hold:
		return true
	}
	return false
}

// Exit ends a block.
type Exit struct {
	Pos     source.Pos
	Kind    ExitKind
	Args    []Value
	Targets []*Block // only that of a Jump may have parameters

	Test   Op    // the comparison of a Branch
	Rarely bool  // the test of a Branch seldom holds
	Cases  []Int // those of a Switch, which has one more target for all other values
}

// ExitKind tells the forms of Exit apart.
type ExitKind string

// The exits, with their Args.
const (
	Return   ExitKind = "return"   // value
	TailCall ExitKind = "tailcall" // code, arguments...; runs in constant stack
	Stop     ExitKind = "stop"     // code, arguments...; a call that does not come back
	Jump     ExitKind = "jump"     // a value for each parameter of the target
	Branch   ExitKind = "branch"   // two values; to the first target if Test holds, else the second
	Switch   ExitKind = "switch"   // value
)

// Operands offers the slot of each value that b reads.
func (b *Block) Operands(visit func(*Value)) {
	for _, instr := range b.Instrs {
		for i := range instr.Args {
			visit(&instr.Args[i])
		}
	}
	for i := range b.Exit.Args {
		visit(&b.Exit.Args[i])
	}
}

// Substitute replaces each variable of f that has an entry in with, until none has.
func (f *Func) Substitute(with map[*Var]Value) {
	var resolve func(Value) Value
	resolve = func(value Value) Value {
		if v, ok := value.(*Var); ok && with[v] != nil {
			with[v] = resolve(with[v])
			return with[v]
		}
		return value
	}
	for _, b := range f.Blocks {
		b.Operands(func(slot *Value) { *slot = resolve(*slot) })
	}
}
