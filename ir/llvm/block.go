package llvm

import (
	"fmt"
	"strings"
)

// Block is a basic block. Its methods append instructions.
type Block struct {
	f      *Func
	label  string
	phis   []*Phi
	instrs []string
}

// Phi is a value that depends on where control came from.
type Phi struct {
	Value
	incoming []string
}

// Operator is an operation on two integers. It wraps.
type Operator string

// The operators.
const (
	Add  Operator = "add"
	Sub  Operator = "sub"
	Mul  Operator = "mul"
	SDiv Operator = "sdiv"
	SRem Operator = "srem"
	And  Operator = "and"
	Or   Operator = "or"
	Xor  Operator = "xor"
	Shl  Operator = "shl"
	AShr Operator = "ashr"
)

// Predicate is a comparison of two integers, signed (S) or unsigned (U).
type Predicate string

// The predicates.
const (
	EQ  Predicate = "eq"
	NE  Predicate = "ne"
	SLT Predicate = "slt"
	SLE Predicate = "sle"
	SGT Predicate = "sgt"
	SGE Predicate = "sge"
	ULT Predicate = "ult"
	UGE Predicate = "uge"
)

// CallKind says whether a call may reuse the frame of its caller.
type CallKind string

// The kinds of call.
const (
	Plain    CallKind = "call"
	Tail     CallKind = "tail call"     // it may
	MustTail CallKind = "musttail call" // it will; the two signatures must be the same
)

// rareWeights is the metadata of a branch whose condition seldom holds.
const rareWeights = "!0"

func (b *Block) do(format string, args ...any) {
	b.instrs = append(b.instrs, fmt.Sprintf(format, args...)+b.f.location)
}

func (b *Block) let(name string, t Type, format string, args ...any) Value {
	result := Value{t, b.f.local(name)}
	b.do("%s = %s", result.text, fmt.Sprintf(format, args...))
	return result
}

// Phi adds a value to the head of b.
func (b *Block) Phi(name string, t Type) *Phi {
	phi := &Phi{Value: Value{t, b.f.local(name)}}
	b.phis = append(b.phis, phi)
	return phi
}

// From says what p is when control comes from source.
func (p *Phi) From(source *Block, value Value) {
	p.incoming = append(p.incoming, fmt.Sprintf("[ %s, %s ]", value.text, source.label))
}

// Binary computes x op y.
func (b *Block) Binary(name string, op Operator, x, y Value) Value {
	return b.let(name, x.Type, "%s %s, %s", op, x, y.text)
}

// Compare gives one bit.
func (b *Block) Compare(predicate Predicate, x, y Value) Value {
	return b.let("", Int(1), "icmp %s %s, %s", predicate, x, y.text)
}

// Convert gives value another type.
func (b *Block) Convert(name string, conversion Conversion, value Value, to Type) Value {
	return b.let(name, to, "%s %s to %s", conversion, value, to)
}

// Alloca gives the address of a t in the frame, which is a multiple of align.
func (b *Block) Alloca(name string, t Type, align int) Value {
	return b.let(name, t.Pointer(), "alloca %s, align %d", t, align)
}

// Load reads a t from an address that is a multiple of align.
func (b *Block) Load(name string, t Type, address Value, align int) Value {
	return b.let(name, t, "load %s, %s, align %d", t, address, align)
}

// Store writes value to an address that is a multiple of align.
func (b *Block) Store(value, address Value, align int) {
	b.do("store %s, %s, align %d", value, address, align)
}

// Call calls the code at an address.
func (b *Block) Call(name string, kind CallKind, result Type, code Value, args ...Value) Value {
	call := fmt.Sprintf("%s %s %s(%s)", kind, result, code.text, list(args))
	if result == Void() {
		b.do("%s", call)
		return Value{Type: result}
	}
	return b.let(name, result, "%s", call)
}

// Keep needs value in a register, by empty assembly that the optimiser cannot remove.
func (b *Block) Keep(value Value) { b.do(`call void asm sideeffect "", "r"(%s) nounwind`, value) }

// Prefetch asks for the data at the address of a byte, to read and to keep in every cache.
func (b *Block) Prefetch(address Value) {
	b.f.prefetches = true
	b.do("call void @llvm.prefetch.p0i8(%s, i32 0, i32 3, i32 1)", address)
}

// Hide returns value, by empty assembly that the optimiser cannot see through.
func (b *Block) Hide(value Value) Value {
	return b.let("", value.Type, `call %s asm sideeffect "", "=r,0"(%s) nounwind`, value.Type, value)
}

// Return ends b, and its function.
func (b *Block) Return(value Value) { b.do("ret %s", value) }

// Unreachable ends a block whose end control never reaches.
func (b *Block) Unreachable() { b.do("unreachable") }

// Jump ends b.
func (b *Block) Jump(target *Block) { b.do("br label %s", target.label) }

// Branch ends b with a choice, in which yes may be known to be rare.
func (b *Block) Branch(condition Value, yes, no *Block, rarely bool) {
	weights := ""
	if rarely {
		weights = ", !prof " + rareWeights
	}
	b.do("br %s, label %s, label %s%s", condition, yes.label, no.label, weights)
}

// Case is one way out of a Switch.
type Case struct {
	Value  Value
	Target *Block
}

// Switch ends b with a choice among constants.
func (b *Block) Switch(value Value, cases []Case, otherwise *Block) {
	var table strings.Builder
	for _, c := range cases {
		fmt.Fprintf(&table, "    %s, label %s\n", c.Value, c.Target.label)
	}
	b.do("switch %s, label %s [\n%s  ]", value, otherwise.label, &table)
}

func (b *Block) print(out *strings.Builder) {
	out.WriteString(b.label[1:] + ":\n")
	for _, phi := range b.phis {
		fmt.Fprintf(out, "  %s = phi %s %s\n", phi.text, phi.Type, strings.Join(phi.incoming, ", "))
	}
	for _, instr := range b.instrs {
		out.WriteString("  " + instr + "\n")
	}
}
