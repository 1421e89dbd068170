package core

// Walk calls visit on every node of b and of the blocks inside it, each node
// before those it holds.
func Walk(b *Block, visit func(Node)) {
	var walk func(b *Block)
	walk = func(b *Block) {
		for _, stmt := range b.Stmts {
			visit(stmt)
			stmt.Blocks(walk)
		}
		visit(b.Exit)
		b.Exit.Blocks(walk)
	}
	walk(b)
}

// EachBlock calls visit on b and on every block inside it, inner blocks first.
// visit may change the block that it is given.
func EachBlock(b *Block, visit func(*Block)) {
	var walk func(b *Block)
	walk = func(b *Block) {
		for _, stmt := range b.Stmts {
			stmt.Blocks(walk)
		}
		b.Exit.Blocks(walk)
		visit(b)
	}
	walk(b)
}

// Bound returns the variables that n binds.
func Bound(n Node) []*Var {
	switch n := n.(type) {
	case *Let:
		return []*Var{n.Var}
	case *Join:
		return n.Label.Params
	case *Loop:
		return n.Label.Params
	}
	return nil
}

// Tail returns the last statement of b if b returns that statement's value.
func (b *Block) Tail() (*Let, bool) {
	exit, ok := b.Exit.(*Return)
	if !ok || len(b.Stmts) == 0 {
		return nil, false
	}
	let, ok := b.Stmts[len(b.Stmts)-1].(*Let)
	return let, ok && let.Var == exit.Value
}
