package emit

import (
	"pawns/ir/llvm"
	"pawns/ir/low"
)

// The flags PW_HAS_C and PW_ROOTED of pawns_runtime.h.
const (
	hasC   = 1
	rooted = 2
)

// defineMain writes C's main, or else low.StartSymbol. Either hands over to pw_start.
func (m *module) defineMain(p *low.Program) {
	cInt, argv := llvm.Int(32), llvm.Int(8).Pointer().Pointer()
	withArguments := func(f *llvm.Func) []llvm.Value {
		return []llvm.Value{f.AddParam("argc", cInt), f.AddParam("argv", argv)}
	}
	var caller *llvm.Func
	var entry llvm.Value
	if p.SideMain {
		caller = m.NewFunc(low.StartSymbol, llvm.Void(), llvm.NoUnwind)
		entry = caller.AddParam("entry", cInt.Function(cInt, argv).Pointer())
	} else {
		f, main := m.NewFunc("pw_entry", cInt, llvm.NoUnwind, llvm.UnwindTable), m.funcs[funcSymbol(p.Main)]
		withArguments(f)
		b := f.NewBlock("start")
		b.Call("", llvm.Plain, m.word, main.Address(), m.padded(nil, len(main.Params))...)
		b.Return(cInt.Const(0))
		f.Internal, entry = true, f.Address()
		caller = m.NewFunc("main", cInt, llvm.NoUnwind)
	}
	args := append([]llvm.Value{m.describe(p), entry}, withArguments(caller)...)
	start := m.NewFunc("pw_start", llvm.Void(), llvm.NoUnwind, llvm.NoReturn)
	for _, arg := range args {
		start.AddParam("", arg.Type)
	}
	b := caller.NewBlock("start")
	b.Call("", llvm.Plain, llvm.Void(), start.Address(), args...)
	b.Unreachable()
}

// describe returns the address of the runtime's pw_program for p.
func (m *module) describe(p *low.Program) llvm.Value {
	define := func(name string, words ...llvm.Value) llvm.Value {
		value := llvm.Array(m.word, words...)
		g := m.DeclareGlobal(name, value.Type)
		g.Internal, g.Constant = true, true
		g.Define(value)
		return g.Address()
	}
	var roots []llvm.Value
	for _, name := range p.Roots {
		roots = append(roots, m.constant(low.Symbol{Space: low.RootSpace, Name: name}), m.word.Const(1))
	}
	flags := m.word.Const(0)
	if p.HandWrittenC {
		flags = m.word.Const(hasC)
	} else if p.Rooted {
		flags = m.word.Const(rooted)
	}
	return define("pw_this_program", llvm.PtrToInt.Of(define("pw_roots", roots...), m.word), m.word.Const(int64(len(p.Roots))), flags)
}
