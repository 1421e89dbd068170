package low

// LooseFills lists each Fill of p whose cell may have left the variables since it was
// built: by way of memory, a returned value, or a function that has unknown callers.
// The collector may then have made the cell old without watching it.
func LooseFills(p *Program) (loose []*Instr) {
	var fills []*Instr
	var pending []Value          // what may have been out of the variables
	feeds := map[Value][]Value{} // the variables that may get each one's cell
	params := map[Value][]*Var{}
	for _, f := range p.Funcs {
		params[Symbol{FuncSpace, f.Name}] = f.Blocks[0].Params
	}
	pass := func(to []*Var, args []Value) {
		for i, param := range to {
			feeds[args[i]] = append(feeds[args[i]], param)
		}
	}
	for _, f := range Each(p.Funcs) {
		fromAllocator := map[Value]bool{}
		for _, b := range f.Blocks {
			for _, instr := range b.Instrs {
				if instr.Op == Call {
					pass(params[instr.Args[0]], instr.Args[1:])
				}
				switch first, _ := instr.Args[0].(Symbol); {
				case instr.Op == Fill:
					fills = append(fills, instr)
				case instr.Dest == nil || instr.Op == New || instr.Op == Stack || instr.Op == RootCell:
				case instr.Op == Add || instr.Op == Hide:
					pass([]*Var{instr.Dest}, instr.Args)
				case first.Space == RuntimeSpace || instr.Op == Load && fromAllocator[instr.Args[0]]:
					fromAllocator[instr.Dest] = true
				default:
					pending = append(pending, instr.Dest)
				}
			}
			if b.Exit.Kind == Jump {
				pass(b.Exit.Targets[0].Params, b.Exit.Args)
			} else if b.Exit.Kind == TailCall {
				pass(params[b.Exit.Args[0]], b.Exit.Args[1:])
			}
		}
	}
	for _, open := range append(p.AddressesTaken(), p.Exports...) {
		for _, param := range params[open] {
			pending = append(pending, param)
		}
	}
	strayed := reach(pending, feeds)
	for _, fill := range fills {
		//rule:false no hole leaves the variables
		if strayed[fill.Args[0]] {
			loose = append(loose, fill)
		}
	}
	return loose
}

// AddressesTaken lists the functions that p uses other than by calling them.
func (p *Program) AddressesTaken() (taken []Symbol) {
	note := func(values []Value, isCall bool) {
		for i, value := range values {
			if symbol, ok := value.(Symbol); ok && symbol.Space == FuncSpace && (i > 0 || !isCall) {
				taken = append(taken, symbol)
			}
		}
	}
	for _, data := range p.Data {
		note(data.Words, false)
	}
	for _, f := range Each(p.Funcs) {
		for _, b := range f.Blocks {
			for _, instr := range b.Instrs {
				note(instr.Args, instr.Op == Call)
			}
			note(b.Exit.Args, b.Exit.Kind == TailCall || b.Exit.Kind == Stop)
		}
	}
	return taken
}
