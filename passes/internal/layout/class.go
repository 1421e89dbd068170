package layout

import "pawns/ir/types"

// Class is what is known of the cells of a component before any code runs.
type Class struct {
	Field   Field      // whose argument each cell is; the zero field if that is not known
	Content types.Type // the type of the value in each cell, or the type variable
	Key     types.Key  // of Content
	Opacity opacity
}

type Field struct {
	Con   *types.Constructor
	Index int
}

// Box stands for the cells that `*p = e` and state variables make, which are no
// constructor's argument.
var Box = Field{Con: types.Ref.Constructors[0]}

// opacity says why a component may hold cells of any class.
type opacity int

const (
	Transparent opacity = iota
	InVariable          // it is the inside of a value whose type is a variable
	Held                // it is a closure argument that the arrow's contract names
	Hidden              // it is the other closure arguments, which no call can update
)

var (
	Anything    = &Class{Opacity: Held}
	hiddenClass = &Class{Opacity: Hidden}
)

func (c *Class) IsOpaque() bool  { return c.Opacity != Transparent }
func (c *Class) InClosure() bool { return c.Opacity >= Held }

func (c *Class) sameField(d *Class) bool {
	return c.Field.Con == nil || d.Field.Con == nil || c.Field == d.Field
}

// Compatible reports whether one cell could be of both classes, for some choice
// of the type variables.
func Compatible(a, b *Class, ignoreTypes bool) bool {
	if a == b || a.IsOpaque() || b.IsOpaque() {
		return true
	}
	return a.sameField(b) && (ignoreTypes || a.Key == b.Key || mayBeEqual(a.Content, b.Content))
}

// Alike reports whether one cell could be of both classes if different type
// variables are different types. These are the "parts of the same type" that
// nosharing lets share inside one argument.
// What a closure hides is alike only what closures hold.
func Alike(a, b *Class) bool {
	if a.Opacity == Hidden || b.Opacity == Hidden {
		return a.InClosure() && b.InClosure()
	}
	return a.InClosure() || b.InClosure() || (a.Opacity == b.Opacity && a.Key == b.Key && a.sameField(b))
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
