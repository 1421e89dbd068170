package low

import (
	"slices"

	"pawns/ir/core"
)

// Safepoints knows the instructions of a program during which the collector may run.
type Safepoints struct {
	collecting map[Value]bool
	harmless   map[string]bool // the functions of the runtime that allocate nothing
}

// FindSafepoints follows the calls of p back from each allocation.
func FindSafepoints(p *Program) Safepoints {
	s := Safepoints{harmless: map[string]bool{}}
	for _, operator := range core.Operators() {
		info, _ := operator.Info()
		s.harmless[info.Runtime] = !info.Allocates
	}
	var found []Value
	callers := map[Value][]Value{}
	for _, f := range p.Omitted {
		found = append(found, Symbol{FuncSpace, f.Name})
	}
	for _, f := range Each(p.Funcs) {
		self := Symbol{FuncSpace, f.Name}
		for _, b := range f.Blocks {
			instrs := b.Instrs
			if b.Exit.Kind == TailCall {
				instrs = append(slices.Clip(instrs), &Instr{Op: Call, Args: b.Exit.Args})
			}
			for _, instr := range instrs {
				if s.Has(instr) {
					found = append(found, self)
				} else if instr.Op == Call {
					callers[instr.Args[0]] = append(callers[instr.Args[0]], self)
				}
			}
		}
	}
	s.collecting = reach(found, callers)
	return s
}

// Has reports whether the collector may run during instr.
func (s Safepoints) Has(instr *Instr) bool {
	if instr.Op != Call {
		return instr.Op == New || instr.Op == NewLeaf
	}
	switch code, _ := instr.Args[0].(Symbol); code.Space {
	case FuncSpace:
		return s.collecting[code]
	case RuntimeSpace:
		return !s.harmless[code.Name]
	}
	return true
}

// LiveRoots has the variables of a function that may point into the heap, where they are live.
type LiveRoots struct {
	// During has an entry for each safepoint: what is read after it, and what the
	// runtime reads in it. A function of the program looks after its own parameters.
	During map[*Instr][]*Var
	AtEnd  map[*Block][]*Var // what other blocks read after this one's exit
}

// LiveIn finds the live roots of f, whose blocks must be in order. Each list is ordered by ID.
func (s Safepoints) LiveIn(f *Func) LiveRoots {
	reads := usefulReads(f)
	live := LiveRoots{map[*Instr][]*Var{}, liveAtEnds(f, reads)}
	for _, b := range f.Blocks {
		if !slices.ContainsFunc(b.Instrs, s.Has) {
			continue
		}
		now := slices.Clone(live.AtEnd[b])
		add := func(v *Var) {
			if at, found := slices.BinarySearchFunc(now, v, byID); !found {
				now = slices.Insert(now, at, v)
			}
		}
		reads.ofExit(b.Exit, add)
		for _, instr := range slices.Backward(b.Instrs) {
			if instr.Dest != nil {
				if at, found := slices.BinarySearchFunc(now, instr.Dest, byID); found {
					now = slices.Delete(now, at, at+1)
				}
			}
			if s.Has(instr) {
				if code, _ := instr.Args[0].(Symbol); instr.Op != Call || code.Space == RuntimeSpace {
					reads.ofInstr(instr, add)
				}
				live.During[instr] = slices.Clone(now)
			}
			reads.ofInstr(instr, add)
		}
	}
	return live
}

func byID(a, b *Var) int { return a.ID - b.ID }

// useful has the variables on which something that the function does depends.
type useful map[Value]bool

func usefulReads(f *Func) useful {
	var pending []Value
	sources := map[Value][]Value{}
	for _, b := range f.Blocks {
		for _, instr := range b.Instrs {
			if needsOperands(instr) {
				pending = append(pending, instr.Args...)
			} else if instr.Dest != nil {
				sources[instr.Dest] = instr.Args
			}
		}
		if b.Exit.Kind != Jump {
			pending = append(pending, b.Exit.Args...)
			continue
		}
		for i, param := range b.Exit.Targets[0].Params {
			sources[param] = append(sources[param], b.Exit.Args[i])
		}
	}
	return reach(pending, sources)
}

// needsOperands is false of Prefetch and Hold, whose operand may be the address of a dead cell.
func needsOperands(instr *Instr) bool {
	return instr.Op.Acts() && instr.Op != Prefetch && instr.Op != Hold
}

func (u useful) ofInstr(instr *Instr, read func(*Var)) {
	if needsOperands(instr) || u[instr.Dest] {
		eachRoot(instr.Args, read)
	}
}

func (u useful) ofExit(exit Exit, read func(*Var)) {
	for i := range exit.Args {
		if exit.Kind != Jump || u[exit.Targets[0].Params[i]] {
			eachRoot(exit.Args[i:i+1], read)
		}
	}
}

func eachRoot(values []Value, visit func(*Var)) {
	for _, value := range values {
		if v, ok := value.(*Var); ok && !v.Number {
			visit(v)
		}
	}
}

// liveAtEnds walks from the reads of each variable back to its binding, so the time is
// in proportion to the answer.
func liveAtEnds(f *Func, reads useful) map[*Block][]*Var {
	vars, home, readers := make([]*Var, f.VarCount()), make([]*Block, f.VarCount()), make([][]*Block, f.VarCount())
	for _, b := range f.Blocks {
		read := func(v *Var) { readers[v.ID] = append(readers[v.ID], b) }
		for _, param := range b.Params {
			vars[param.ID], home[param.ID] = param, b
		}
		for _, instr := range b.Instrs {
			if reads.ofInstr(instr, read); instr.Dest != nil {
				vars[instr.Dest.ID], home[instr.Dest.ID] = instr.Dest, b
			}
		}
		reads.ofExit(b.Exit, read)
	}
	atEnd, sources, entered := map[*Block][]*Var{}, f.Predecessors(), map[*Block]*Var{}
	for id, v := range vars {
		for pending := readers[id]; len(pending) > 0; pending = pending[1:] {
			b := pending[0]
			if b == home[id] || entered[b] == v {
				continue
			}
			entered[b] = v
			for _, source := range sources[b] {
				if known := atEnd[source]; len(known) == 0 || known[len(known)-1] != v {
					atEnd[source], pending = append(known, v), append(pending, source)
				}
			}
		}
	}
	return atEnd
}
