package alias

import "pawns/ir/types"

// class is what is known of the cells of a component before any code runs.
type class struct {
	field   field      // whose argument each cell is; the zero field if that is not known
	content types.Type // the type of the value in each cell, or the type variable
	key     string     // content, erased
	opacity opacity
}

type field struct {
	con   *types.Constructor
	index int
}

// box stands for the cells that `*p = e` and state variables make, which are no
// constructor's argument.
var box = field{con: types.Ref.Constructors[0]}

// opacity says why a component may hold cells of any class.
type opacity int

const (
	transparent opacity = iota
	inVariable          // it is the inside of a value whose type is a variable
	held                // it is a closure argument that the arrow's contract names
	hidden              // it is the other closure arguments, which no call can update
)

var (
	anything    = &class{opacity: held}
	hiddenClass = &class{opacity: hidden}
)

func (c *class) isOpaque() bool  { return c.opacity != transparent }
func (c *class) inClosure() bool { return c.opacity >= held }

func (c *class) sameField(d *class) bool {
	return c.field.con == nil || d.field.con == nil || c.field == d.field
}

// compatible reports whether one cell could be of both classes, for some choice
// of the type variables.
func compatible(a, b *class, ignoreTypes bool) bool {
	if a == b || a.isOpaque() || b.isOpaque() {
		return true
	}
	return a.sameField(b) && (ignoreTypes || a.key == b.key || mayBeEqual(a.content, b.content))
}

// alike reports whether one cell could be of both classes if different type
// variables are different types. These are the "parts of the same type" that
// nosharing lets share inside one argument.
func alike(a, b *class) bool {
	return a.inClosure() || b.inClosure() || (a.opacity == b.opacity && a.key == b.key && a.sameField(b))
}

func mayBeEqual(a, b types.Type) bool {
	if _, ok := a.(*types.Var); ok {
		return true
	}
	switch b := b.(type) {
	case *types.Data:
		if !types.Is(a, b.Decl) {
			return false
		}
	case *types.Arrow:
		if _, ok := a.(*types.Arrow); !ok {
			return false
		}
	default:
		return true
	}
	others := b.Parts()
	for i, part := range a.Parts() {
		if !mayBeEqual(part, others[i]) {
			return false
		}
	}
	return true
}
