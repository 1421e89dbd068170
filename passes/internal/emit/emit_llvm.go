package emit

// emit-llvm keeps the blocks of Low, and makes their parameters phis:
//
//	%1 = add %x.0, 1    =>    %t = add i64 %x, 1
//	return %1                 ret i64 %t

import (
	"slices"

	"pawns/ir/llvm"
	"pawns/ir/low"
	"pawns/ir/source"
)

// module is a program on its way into LLVM IR. Its symbols have the names that they have in C.
type module struct {
	llvm.Module
	word    llvm.Type
	tails   *tailCalls
	funcs   map[low.Symbol]*llvm.Func
	globals map[low.Symbol]*llvm.Global
	inside  map[low.Symbol]llvm.Value // the data whose symbol does not point at its start

	debugging bool
	plain     map[low.Symbol]bool // the functions whose symbol is their own name
}

// LLVM returns p, which must be in low.Machine, as one module of LLVM IR. debug may be nil.
func LLVM(p *low.Program, debug *Debug) string {
	m := &module{
		word: llvm.Int(8 * low.WordSize), tails: findTailCalls(p),
		funcs: map[low.Symbol]*llvm.Func{}, globals: map[low.Symbol]*llvm.Global{}, inside: map[low.Symbol]llvm.Value{},
	}
	m.Comment = "Written by pawnsc. Link it with the runtime."
	if debug != nil {
		m.Describe("pawnsc", debug.Folder, debug.Root)
		m.debugging, m.plain = true, plainNames(p)
	}
	for _, f := range low.Each(p.Funcs) {
		m.declareFunc(f)
	}
	for _, f := range p.Foreigns {
		m.callee(low.Symbol{Space: low.ForeignSpace, Name: f.Name}, f.Params)
	}
	for _, name := range p.Roots {
		root := m.declareGlobal(low.Symbol{Space: low.RootSpace, Name: name}, m.word)
		root.Define(m.word.Const(0))
	}
	m.defineData(p.Data)
	for _, export := range p.Exports {
		if export.Space == low.FuncSpace {
			m.funcs[export].Internal = false
		} else {
			m.globals[export].Internal = false
		}
	}
	if p.Main != "" || p.SideMain {
		m.defineMain(p)
	}
	for _, f := range low.Each(p.Funcs) {
		m.defineFunc(f)
	}
	return m.String()
}

func funcSymbol(name string) low.Symbol { return low.Symbol{Space: low.FuncSpace, Name: name} }

func (m *module) declareFunc(f *low.Func) {
	symbol := funcSymbol(f.Name)
	name, attributes := symbol.LinkName(), []llvm.Attribute{llvm.NoUnwind, llvm.UnwindTable}
	if m.plain[symbol] {
		name, attributes = f.Name, append(attributes, llvm.NoBuiltin)
	}
	declared := m.NewFunc(name, m.word, attributes...)
	declared.Internal, declared.Comment = true, f.Name
	if f.Pos.IsValid() {
		declared.Comment += ", at " + f.Pos.String()
	}
	if f.NoInline {
		declared.Attributes = append(declared.Attributes, llvm.NoInline)
	}
	// LLVM 14 makes a loop of a self call such as that of `1 + size r`, even one that inlining
	// brings, and then adds code before every return, even one that must follow a musttail call.
	//rule:false LLVM may add code before any return
	if m.tails.forcing[symbol] {
		declared.Attributes = append(declared.Attributes, llvm.OnlyMustTail)
	}
	for _, param := range f.Blocks[0].Params {
		declared.AddParam(param.Name, m.word)
	}
	for len(declared.Params) < m.tails.width(symbol) {
		declared.AddParam("unused", m.word)
	}
	m.funcs[symbol] = declared
}

// callee returns a function, and declares one of the runtime or the side unit if it is new.
func (m *module) callee(symbol low.Symbol, params int) *llvm.Func {
	if m.funcs[symbol] == nil {
		f := m.NewFunc(cName(symbol.Space, symbol.Name), m.word, llvm.NoUnwind)
		for range params {
			f.AddParam("", m.word)
		}
		m.funcs[symbol] = f
	}
	return m.funcs[symbol]
}

func (m *module) declareGlobal(symbol low.Symbol, t llvm.Type) *llvm.Global {
	g := m.DeclareGlobal(cName(symbol.Space, symbol.Name), t)
	g.Internal = symbol.Space != low.RuntimeSpace
	m.globals[symbol] = g
	return g
}

// global returns static memory, and declares a variable of the runtime at its first use.
func (m *module) global(symbol low.Symbol) *llvm.Global {
	if g := m.globals[symbol]; g != nil {
		return g
	}
	return m.declareGlobal(symbol, m.word.Array(0))
}

// defineData declares every piece before it fills any, since one may point to another.
func (m *module) defineData(all []*low.Data) {
	for _, data := range all {
		symbol := low.Symbol{Space: low.DataSpace, Name: data.Name}
		if len(data.Words) > 0 {
			g := m.declareGlobal(symbol, m.word.Array(len(data.Words)))
			if g.Constant = true; data.Tag != 0 {
				m.inside[symbol] = g.Byte(int(data.Tag))
			}
			continue
		}
		bytes := llvm.Bytes(string(data.Text) + "\x00")
		text := llvm.Struct(m.word.Const(int64(len(data.Text))), bytes)
		g := m.declareGlobal(symbol, text.Type)
		g.Constant, m.inside[symbol] = true, g.Part(1, bytes.Type)
		g.Define(text)
	}
	for _, data := range all {
		var words []llvm.Value
		for _, word := range data.Words {
			words = append(words, m.constant(word))
		}
		if len(words) > 0 {
			m.globals[low.Symbol{Space: low.DataSpace, Name: data.Name}].Define(llvm.Array(m.word, words...))
		}
	}
}

// constant spells an Int or a Symbol as a word.
func (m *module) constant(value low.Value) llvm.Value {
	if n, ok := value.(low.Int); ok {
		return m.word.Const(int64(n))
	}
	return llvm.PtrToInt.Of(m.address(value.(low.Symbol)), m.word)
}

func (m *module) address(symbol low.Symbol) llvm.Value {
	if address, ok := m.inside[symbol]; ok {
		return address
	}
	if f := m.funcs[symbol]; f != nil {
		return f.Address()
	}
	return m.global(symbol).Address()
}

// padded appends arguments that nothing reads, until there are width.
func (m *module) padded(args []llvm.Value, width int) []llvm.Value {
	return append(args, slices.Repeat([]llvm.Value{m.word.Undef()}, max(0, width-len(args)))...)
}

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
		f.Describe("pw_entry", place(source.Pos{}))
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
