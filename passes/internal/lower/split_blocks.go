package lower

import (
	"fmt"
	"slices"

	"pawns/ir/low"
)

// A C compiler's time grows faster than the length of a block, and than the number
// of values alive in it. No loop written by hand has a block as long as this.
const (
	longestBlock = 1000
	partLength   = 64
)

// SplitBlocks moves a very long block, as a long literal makes, into short functions.
// Each returns a cell with those of its results that are needed later.
//
//	a = ...; b = ...        p1 = call f$part1           f$part1: a = ...; b = ...; new 0, a, b
//	c = ... a ...       =>  p2 = call f$part2, p1       f$part2(p): a = load p, 0; c = ...; new 0, c
//	return c                c = load p2, 0; return c
func SplitBlocks(p *low.Program) {
	before := len(p.Funcs)
	for _, f := range low.Each(p.Funcs) {
		s := &splitter{program: p, host: f, uses: map[low.Value]int{}}
		for _, b := range f.Blocks {
			b.Operands(func(slot *low.Value) { s.uses[*slot]++ })
		}
		for _, b := range f.Blocks {
			if len(b.Instrs) > longestBlock {
				s.split(b)
			}
		}
	}
	if len(p.Funcs) > before {
		guardLooseFills(p)
	}
}

type splitter struct {
	program *low.Program
	host    *low.Func
	parts   int
	uses    map[low.Value]int // those that have not moved into a part
	held    map[*low.Var]slot // the results of the parts of the block in hand
}

// slot is a word of the cell that a part returns.
type slot struct {
	cell   *low.Var
	offset low.Int
}

func (s *splitter) split(b *low.Block) {
	instrs := b.Instrs
	b.Instrs, s.held = nil, map[*low.Var]slot{}
	host := &writer{f: s.host, block: b}
	// A cell on the stack must stay in the frame of the host.
	instrs = slices.DeleteFunc(instrs, func(instr *low.Instr) bool {
		if instr.Op == low.Stack {
			host.keep(instr)
		}
		return instr.Op == low.Stack
	})
	for part := range slices.Chunk(instrs, partLength) {
		host.pos = part[0].Pos
		s.move(host, part)
	}
	for _, instr := range instrs {
		if at, ok := s.held[instr.Dest]; ok && s.uses[instr.Dest] > 0 {
			host.keep(&low.Instr{Pos: host.pos, Dest: instr.Dest, Op: low.Load, Args: []low.Value{at.cell, at.offset}})
		}
	}
}

// move writes a function that runs instrs, and the host's call of it.
func (s *splitter) move(host *writer, instrs []*low.Instr) {
	s.parts++
	f := &low.Func{Name: fmt.Sprintf("%s$part%d", s.host.Name, s.parts), Pos: host.pos, NoInline: true}
	s.program.Funcs = append(s.program.Funcs, f)
	w := &writer{f, f.NewBlock(), host.pos}
	call := []low.Value{low.Symbol{Space: low.FuncSpace, Name: f.Name}}

	local := map[*low.Var]*low.Var{}
	twin := func(v *low.Var) *low.Var {
		local[v] = f.NewVar(v.Name)
		local[v].Number = v.Number
		return local[v]
	}
	var fetch func(*low.Var) *low.Var
	fetch = func(v *low.Var) *low.Var {
		if local[v] != nil {
			return local[v]
		}
		if at, ok := s.held[v]; ok {
			w.keep(&low.Instr{Pos: w.pos, Op: low.Load, Args: []low.Value{fetch(at.cell), at.offset}, Dest: twin(v)})
		} else {
			w.block.Params, call = append(w.block.Params, twin(v)), append(call, v)
		}
		return local[v]
	}
	for _, instr := range instrs {
		moved := *instr
		w.pos = instr.Pos
		for i, arg := range moved.Args {
			if v, ok := arg.(*low.Var); ok {
				moved.Args[i] = fetch(v)
				s.uses[v]--
				// The cell may live on for its other values, and must not keep this one alive.
				if at, ok := s.held[v]; ok && s.uses[v] == 0 && !v.Number {
					//rule:skip a result stays in its part's cell
					w.do(low.Store, local[at.cell], at.offset, low.Int(0))
				}
			}
		}
		if instr.Dest != nil {
			moved.Dest = twin(instr.Dest)
		}
		w.keep(&moved)
	}

	cell := host.let(low.Call, call...)
	var results []low.Value
	for _, instr := range instrs {
		if instr.Dest != nil && s.uses[instr.Dest] > 0 {
			s.held[instr.Dest] = slot{cell, low.Int(len(results) * low.WordSize)}
			results = append(results, local[instr.Dest])
		}
	}
	if len(results) == 0 {
		w.exit(low.Return, unit)
	} else {
		w.exit(low.Return, w.let(low.New, slices.Insert(results, 0, low.Value(low.Int(0)))...))
	}
}
