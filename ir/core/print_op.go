package core

import (
	"fmt"
	"slices"
	"strconv"
	"unicode"

	"pawns/ir/types"
)

var (
	storagePrefixes = [...]string{Heap: "", Static: "%static "}
	assignPrefixes  = [...]string{Update: "", Fill: "%fill "}
)

// op returns the right side of a Let. Fields count from 1, as in the paths of alias sets.
func (p *printer) op(let *Let) string {
	switch o := let.Op.(type) {
	case *Int:
		return strconv.FormatInt(o.Value, 10)
	case *String:
		return strconv.Quote(o.Value)
	case *Copy:
		return p.name(o.X)
	case *Cast:
		return "%cast " + p.name(o.X)
	case *Construct:
		return storagePrefixes[o.Storage] + o.Con.Name + p.operands(o.Args)
	case *Field:
		return fmt.Sprintf("%s.%s.%d", p.name(o.X), o.Con.Name, o.Index+1)
	case *FieldRef:
		return fmt.Sprintf("&%s.%s.%d", p.name(o.X), o.Con.Name, o.Index+1)
	case *NewRef:
		return "Ref " + p.name(o.Value)
	case *Deref:
		return "*" + p.name(o.Ref)
	case *Prim:
		if len(o.Args) == 2 && !unicode.IsLetter(rune(o.Operator[0])) {
			return fmt.Sprintf("%s %s %s", p.name(o.Args[0]), o.Operator, p.name(o.Args[1]))
		}
		return "%" + string(o.Operator) + p.operands(o.Args)
	case *Call:
		return p.call(let, o.Bang, o.Func.Name, o.Args)
	case *Apply:
		return p.call(let, o.Bang, p.name(o.Fn), o.Args)
	case *Partial:
		return "%partial " + o.Func.Name + p.operands(o.Args)
	case *StateRef:
		return "%state " + o.State.Name
	case *Blank:
		return "%blank"
	case *Closure:
		return fmt.Sprintf("%%closure %s %d%s", o.Code.Name, o.Arity, p.operands(o.Args))
	case *Captured:
		return fmt.Sprintf("%%captured %s %d", p.name(o.Closure), o.Index+1)
	case *Arity:
		return "%arity " + p.name(o.Closure)
	case *Enter:
		return "%enter " + p.name(o.Closure) + p.operands(o.Args)
	}
	return fmt.Sprintf("%%unknown %T", let.Op)
}

// call shows the marks as the source would: (f x !y) !z.
func (p *printer) call(n Node, bang bool, callee string, args []*Var) string {
	text := callee + spaced(args, func(v *Var) string { return p.marked(n, v) })
	if bang {
		text = "!" + text
	}
	if others := p.otherMarks(n, args...); others != "" {
		return "(" + text + ")" + others
	}
	return text
}

// marked returns an operand of n, with its mark if it has one.
func (p *printer) marked(n Node, v *Var) string {
	for _, mark := range marksOn(n) {
		if mark.Var == v {
			return p.mark(mark)
		}
	}
	return p.name(v)
}

// otherMarks returns the marks that cover n and are not on the variables shown.
func (p *printer) otherMarks(n Node, shown ...*Var) string {
	others := slices.DeleteFunc(slices.Clone(marksOn(n)), func(m Mark) bool { return slices.Contains(shown, m.Var) })
	return spaced(others, p.mark)
}

func marksOn(n Node) []Mark {
	if statement := n.At().Statement; statement != nil {
		return statement.Marks
	}
	return nil
}

func (p *printer) mark(m Mark) string {
	if m.Spec == nil {
		return "!" + p.name(m.Var)
	}
	return "!" + p.name(m.Var) + "^" + specText(m.Spec)
}

func specText(s *types.Spec) string {
	switch s.Kind {
	case types.KeptSpec:
		return "?"
	case types.ConstructSpec:
		return "(" + s.Con.Name + spaced(s.Args, specText) + ")"
	case types.AnywhereSpec:
		return "(..." + specText(s.Args[0]) + ")"
	case types.EitherSpec:
		return "(" + specText(s.Args[0]) + " / " + specText(s.Args[1]) + ")"
	}
	if s.Type != nil {
		return "(! :: " + typeText(s.Type) + ")"
	}
	return "!"
}
