package lower

import (
	"pawns/ir/low"
	"pawns/ir/source"
)

// writer appends to one block of a function after another.
type writer struct {
	f     *low.Func
	block *low.Block
	pos   source.Pos
}

func runtimeSymbol(name string) low.Symbol { return low.Symbol{Space: low.RuntimeSpace, Name: name} }

// let appends an instruction that gives a value.
func (w *writer) let(op low.Op, args ...low.Value) *low.Var {
	dest := w.f.NewVar("")
	w.block.Instrs = append(w.block.Instrs, &low.Instr{Pos: w.pos, Dest: dest, Op: op, Args: args})
	return dest
}

// do appends an instruction that gives none.
func (w *writer) do(op low.Op, args ...low.Value) {
	w.block.Instrs = append(w.block.Instrs, &low.Instr{Pos: w.pos, Op: op, Args: args})
}

func (w *writer) plus(base low.Value, offset low.Int) low.Value {
	if offset == 0 {
		return base
	}
	return w.let(low.Add, base, offset)
}

func (w *writer) exit(kind low.ExitKind, args ...low.Value) {
	w.block.Exit = low.Exit{Pos: w.pos, Kind: kind, Args: args}
}

func (w *writer) jump(target *low.Block, args ...low.Value) {
	w.exit(low.Jump, args...)
	w.block.Exit.Targets = []*low.Block{target}
}

func (w *writer) branch(test low.Op, x, y low.Value, yes, no *low.Block) {
	w.exit(low.Branch, x, y)
	w.block.Exit.Test, w.block.Exit.Targets = test, []*low.Block{yes, no}
}

// rarely writes, with unusual, a block for when the test holds, and goes on in
// a block for when it does not.
func (w *writer) rarely(test low.Op, x, y low.Value, unusual func()) {
	yes, no := w.f.NewBlock(), w.f.NewBlock()
	w.branch(test, x, y, yes, no)
	w.block.Exit.Rarely = true
	w.block = yes
	unusual()
	w.block = no
}

// rewrite writes every block of f anew. rule gets each instruction with a writer
// that stands where the instruction did, and adds whatever is to be there.
func rewrite(f *low.Func, rule func(*writer, *low.Instr)) {
	for _, b := range f.Blocks {
		instrs, exit := b.Instrs, b.Exit
		b.Instrs = nil
		w := &writer{f: f, block: b}
		for _, instr := range instrs {
			w.pos = instr.Pos
			rule(w, instr)
		}
		w.block.Exit = exit
	}
	f.Blocks = f.Reachable()
}

func (w *writer) keep(instr *low.Instr) { w.block.Instrs = append(w.block.Instrs, instr) }
