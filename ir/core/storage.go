package core

// Release ends Cell, which an op with Stack storage binds, before its function returns.
// Its fields are cleared, so that the collector does not follow them. It gives ().
type Release struct{ Cell *Var }

func (o *Release) Operands(visit func(**Var)) { visit(&o.Cell) }

// StorageOf returns the slot that says where op puts its cell, or nil if it builds none.
func StorageOf(op Op) *Storage {
	switch op := op.(type) {
	case *Construct:
		if len(op.Args) > 0 {
			return &op.Storage
		}
	case *NewRef:
		return &op.Storage
	case *Closure:
		if len(op.Args) > 0 {
			return &op.Storage
		}
	}
	return nil
}

// OnStack reports whether op builds a cell in the frame of its function.
func OnStack(op Op) bool {
	storage := StorageOf(op)
	return storage != nil && *storage == Stack
}

// HasStackCells reports whether f, which must have a body, builds any cell in its frame.
func (f *Func) HasStackCells() (found bool) {
	Walk(f.Body, func(n Node) {
		if let, ok := n.(*Let); ok && OnStack(let.Op) {
			found = true
		}
	})
	return found
}

func (v *verifier) storage(let *Let) {
	op := let.Op
	if release, ok := op.(*Release); ok {
		v.require(v.onStack[release.Cell], "%s is released, and is not built on the stack", v.name(release.Cell))
	}
	switch storage := StorageOf(op); {
	case storage == nil:
	case *storage == Stack:
		v.onStack[let.Var] = true
		v.require(v.language.Has(FormOf[*Loop]()), "%s has no cells on the stack", v.language.Name)
	case *storage == Static:
		_, constructs := op.(*Construct)
		v.require(constructs, "only a constructor can be static")
	}
}
