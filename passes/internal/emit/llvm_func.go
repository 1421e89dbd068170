package emit

import (
	"fmt"
	"slices"

	"pawns/ir/llvm"
	"pawns/ir/low"
)

// deepestTest is how many tests may guard a comparison before its operands are hidden
// from LLVM, which tries to deduce each from all those above it.
const deepestTest = 32

// definition writes one function. Each block of Low becomes one of LLVM, and its
// parameters become phis.
type definition struct {
	*module
	self   low.Symbol
	values []llvm.Value // by the ID of a variable
	phis   map[*low.Var]*llvm.Phi
	blocks map[*low.Block]*llvm.Block
	at     *llvm.Block
	deep   bool // more than deepestTest tests guard the block
}

func (m *module) defineFunc(f *low.Func) {
	d := &definition{
		module: m, self: funcSymbol(f.Name), values: make([]llvm.Value, f.VarCount()),
		phis: map[*low.Var]*llvm.Phi{}, blocks: map[*low.Block]*llvm.Block{},
	}
	target := m.funcs[d.self]
	target.Describe(f.Name, place(f.Pos))
	for i, b := range f.Blocks {
		d.blocks[b] = target.NewBlock(fmt.Sprint("b", i))
		for j, param := range b.Params {
			if i == 0 {
				d.values[param.ID] = target.Params[j]
				continue
			}
			d.phis[param] = d.blocks[b].Phi(param.Name, m.word)
			d.values[param.ID] = d.phis[param].Value
		}
	}
	// Only in the first block is an alloca a fixed part of the frame.
	for _, instr := range stackCells(f) {
		entry, words := d.blocks[f.Blocks[0]], int(instr.Args[0].(low.Int))
		cell := entry.Alloca("cell", m.word.Array(words), low.WordSize)
		d.values[instr.Dest.ID] = entry.Convert(instr.Dest.Name, llvm.PtrToInt, cell, m.word)
	}
	guards := countGuards(f)
	for _, b := range f.Blocks {
		d.at, d.deep = d.blocks[b], guards[b] > deepestTest
		for i, param := range b.Params {
			number := 0
			if b == f.Blocks[0] {
				number = i + 1
			}
			d.at.Bind(param.Name, number, d.value(param))
		}
		for _, instr := range b.Instrs {
			d.moveTo(instr.Pos)
			d.instr(instr)
		}
		d.moveTo(b.Exit.Pos)
		d.exit(b.Exit)
	}
	// LLVM removes a result that no caller reads, even where a musttail needs it.
	if m.tails.forcing[d.self] {
		m.Pin(target)
	}
}

// countGuards tells, for each block, how many tests have a known outcome there.
func countGuards(f *low.Func) map[*low.Block]int {
	guards, places := map[*low.Block]int{}, f.Places()
	for _, b := range f.Blocks[1:] {
		above := places[b].Dominator
		guards[b] = guards[above]
		if places[b].Entries == 1 && above.Exit.Kind == low.Branch && !above.Exit.Rarely {
			guards[b]++
		}
	}
	return guards
}

func (d *definition) value(value low.Value) llvm.Value {
	if v, ok := value.(*low.Var); ok {
		return d.values[v.ID]
	}
	return d.constant(value)
}

func (d *definition) instr(instr *low.Instr) {
	args, octet := instr.Args, llvm.Int(8)
	var name string
	var result llvm.Value
	if instr.Dest != nil {
		name = instr.Dest.Name
	}
	switch instr.Op {
	case low.Load:
		result = d.at.Load(name, d.word, d.place(args, d.word), low.WordSize)
	case low.LoadByte:
		result = d.at.Convert(name, llvm.ZeroExtend, d.at.Load("", octet, d.place(args, octet), 1), d.word)
	case low.Store, low.Fill:
		d.at.Store(d.value(args[2]), d.place(args, d.word), low.WordSize)
	case low.StoreByte:
		d.at.Store(d.at.Convert("", llvm.Truncate, d.value(args[2]), octet), d.place(args, octet), 1)
	case low.Keep:
		d.at.Keep(d.value(args[0]))
	case low.Prefetch:
		d.at.Prefetch(d.place([]low.Value{args[0], low.Int(0)}, octet))
	case low.Hide:
		result = d.at.Hide(d.value(args[0]))
	case low.Stack:
		return // The first block has it.
	case low.Grow:
		d.at.Store(d.fromRootTop("", args[0].(low.Int)), d.rootTop(), low.WordSize)
	case low.Hold:
		word := d.at.Convert("", llvm.IntToPtr, d.fromRootTop("", -args[0].(low.Int)), d.word.Pointer())
		d.at.Store(d.value(args[1]), word, low.WordSize)
	case low.RootCell:
		result = d.fromRootTop(name, -args[0].(low.Int))
	case low.Call:
		result = d.call(name, llvm.Plain, args)
	default:
		if _, compares := instr.Op.Negation(); compares {
			result = d.at.Convert(name, llvm.ZeroExtend, d.compare(instr.Op, args), d.word)
		} else {
			result = d.at.Binary(name, llvmOperator(instr.Op), d.value(args[0]), d.value(args[1]))
		}
	}
	if instr.Dest != nil {
		d.values[instr.Dest.ID] = result
		d.at.Bind(name, 0, result)
	}
}

func (d *definition) rootTop() llvm.Value {
	return d.global(low.Symbol{Space: low.RuntimeSpace, Name: "pw_root_top"}).Part(0, d.word)
}

// fromRootTop gives the address that is some words above the top of the root stack.
func (d *definition) fromRootTop(name string, words low.Int) llvm.Value {
	return d.at.Binary(name, llvm.Add, d.at.Load("top", d.word, d.rootTop(), low.WordSize), d.value(words*low.WordSize))
}

// place turns a base and an offset into a pointer. It names a static word directly,
// so that LLVM can tell it from the others.
func (d *definition) place(args []low.Value, unit llvm.Type) llvm.Value {
	offset := args[1].(low.Int)
	if symbol, ok := args[0].(low.Symbol); ok && unit == d.word {
		switch {
		case symbol.Space == low.RootSpace && offset == 0:
			return d.address(symbol)
		case symbol.Space == low.RuntimeSpace && offset%low.WordSize == 0:
			return d.global(symbol).Part(int(offset/low.WordSize), d.word)
		}
	}
	address := d.value(args[0])
	if offset != 0 {
		address = d.at.Binary("", llvm.Add, address, d.value(offset))
	}
	return d.at.Convert("", llvm.IntToPtr, address, unit.Pointer())
}

func (d *definition) call(name string, kind llvm.CallKind, operands []low.Value) llvm.Value {
	var args []llvm.Value
	for _, arg := range operands[1:] {
		args = append(args, d.value(arg))
	}
	symbol, known := operands[0].(low.Symbol)
	args = d.padded(args, d.tails.width(symbol))
	if known {
		return d.at.Call(name, kind, d.word, d.callee(symbol, len(args)).Address(), args...)
	}
	signature := d.word.Function(slices.Repeat([]llvm.Type{d.word}, len(args))...)
	code := d.at.Convert("code", llvm.IntToPtr, d.value(operands[0]), signature.Pointer())
	return d.at.Call(name, kind, d.word, code, args...)
}

func (d *definition) exit(exit low.Exit) {
	switch exit.Kind {
	case low.Return:
		d.at.Return(d.value(exit.Args[0]))
	case low.TailCall:
		d.tailCall(exit.Args)
	case low.Stop:
		d.call("", llvm.Plain, exit.Args)
		d.at.Unreachable()
		if callee, _ := exit.Args[0].(low.Symbol); callee.Space == low.RuntimeSpace {
			d.funcs[callee].Attributes = []llvm.Attribute{llvm.NoUnwind, llvm.NoReturn, llvm.Cold}
		}
	case low.Jump:
		for i, param := range exit.Targets[0].Params {
			d.phis[param].From(d.at, d.value(exit.Args[i]))
		}
		d.at.Jump(d.blocks[exit.Targets[0]])
	case low.Branch:
		d.at.Branch(d.compare(exit.Test, exit.Args), d.blocks[exit.Targets[0]], d.blocks[exit.Targets[1]], exit.Rarely)
	case low.Switch:
		var cases []llvm.Case
		for i, n := range exit.Cases {
			cases = append(cases, llvm.Case{Value: d.value(n), Target: d.blocks[exit.Targets[i]]})
		}
		d.at.Switch(d.value(exit.Args[0]), cases, d.blocks[exit.Targets[len(cases)]])
	}
}

func (d *definition) compare(op low.Op, args []low.Value) llvm.Value {
	predicate := map[low.Op]llvm.Predicate{
		low.Equal: llvm.EQ, low.NotEqual: llvm.NE, low.Below: llvm.ULT, low.NotBelow: llvm.UGE,
		low.Less: llvm.SLT, low.LessEqual: llvm.SLE, low.Greater: llvm.SGT, low.GreaterEqual: llvm.SGE,
	}[op]
	operand := func(arg low.Value) llvm.Value {
		// Tests for equality stay plain, so that LLVM can make them a switch.
		if _, varies := arg.(*low.Var); varies && d.deep && op != low.Equal && op != low.NotEqual {
			return d.at.Hide(d.value(arg))
		}
		return d.value(arg)
	}
	return d.at.Compare(predicate, operand(args[0]), operand(args[1]))
}

func llvmOperator(op low.Op) llvm.Operator {
	return map[low.Op]llvm.Operator{
		low.Add: llvm.Add, low.Subtract: llvm.Sub, low.Multiply: llvm.Mul, low.Divide: llvm.SDiv, low.Remainder: llvm.SRem,
		low.And: llvm.And, low.Or: llvm.Or, low.Xor: llvm.Xor, low.ShiftLeft: llvm.Shl, low.ShiftRight: llvm.AShr,
	}[op]
}
