package core

import (
	"fmt"
	"slices"
	"strconv"
	"unicode"
)

var (
	storagePrefixes = [...]string{Heap: "", Static: "%static ", Stack: "%stack "}
	assignPrefixes  = [...]string{Update: "", Fill: "%fill ", Relink: "%relink ", Linked: "%linked "}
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
		return storagePrefixes[o.Storage] + p.constructor(o.Con) + p.operands(o.Args)
	case *Reuse:
		return fmt.Sprintf("%%reuse %s %s as %s", p.name(o.Cell), p.constructor(o.Was), p.constructor(o.Con)) + spaced(o.Args, p.nameOrKept)
	case *Field:
		return fmt.Sprintf("%s.%s.%d", p.name(o.X), p.constructor(o.Con), o.Index+1)
	case *FieldRef:
		return fmt.Sprintf("&%s.%s.%d", p.name(o.X), p.constructor(o.Con), o.Index+1)
	case *Forget:
		return fmt.Sprintf("%%forget %s.%s.%d", p.name(o.X), p.constructor(o.Con), o.Index+1)
	case *NewRef:
		return storagePrefixes[o.Storage] + "Ref " + p.name(o.Value)
	case *Deref:
		return "*" + p.name(o.Ref)
	case *Prim:
		if len(o.Args) == 2 && !unicode.IsLetter(rune(o.Operator[0])) {
			return fmt.Sprintf("%s %s %s", p.name(o.Args[0]), o.Operator, p.name(o.Args[1]))
		}
		return "%" + string(o.Operator) + p.operands(o.Args)
	case *Call:
		return p.call(let, o.Bang, spell(o.Func.Name), o.Args)
	case *Apply:
		return p.call(let, o.Bang, p.name(o.Fn), o.Args)
	case *Partial:
		return "%partial " + spell(o.Func.Name) + p.operands(o.Args)
	case *StateRef:
		return "%state " + p.state(o.State)
	case *Blank:
		return "%blank"
	case *Closure:
		return storagePrefixes[o.Storage] + fmt.Sprintf("%%closure %s %d%s", spell(o.Code.Name), o.Arity, p.operands(o.Args))
	case *Release:
		return "%release " + p.name(o.Cell)
	case *Captured:
		return fmt.Sprintf("%%captured %s %d", p.name(o.Closure), o.Index+1)
	case *Arity:
		return "%arity " + p.name(o.Closure)
	case *Enter:
		return "%enter " + p.name(o.Closure) + p.operands(o.Args)
	}
	return fmt.Sprintf("%%unknown %T", let.Op)
}

func (p *printer) nameOrKept(v *Var) string {
	if v == nil {
		return "%kept"
	}
	return p.name(v)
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

// otherMarks returns the marks that cover n, but for those that the variables shown have.
func (p *printer) otherMarks(n Node, shown ...*Var) (text string) {
	var seen []string
	for _, v := range shown {
		seen = append(seen, p.marked(n, v))
	}
	for _, m := range marksOn(n) {
		if mark := p.mark(m); !slices.Contains(seen, mark) {
			text, seen = text+" "+mark, append(seen, mark)
		}
	}
	return text
}

// statementsShown returns the statements of f that have a call or an assignment to show their marks.
func statementsShown(f *Func) map[*Statement]bool {
	shown := map[*Statement]bool{}
	if f.Body == nil {
		return shown
	}
	Walk(f.Body, func(n Node) {
		_, shows := n.(*Assign)
		if let, ok := n.(*Let); ok {
			_, isCall := let.Op.(*Call)
			_, isApply := let.Op.(*Apply)
			shows = isCall || isApply
		}
		if shows {
			shown[n.At().Statement] = true
		}
	})
	return shown
}

// withStrayMarks adds to the first op of any other statement the marks that it has.
func (p *printer) withStrayMarks(let *Let, op string) string {
	if len(marksOn(let)) == 0 || p.shown[let.Statement] {
		return op
	}
	p.shown[let.Statement] = true
	return "(" + op + ")" + p.otherMarks(let)
}

// instance returns the type at which let uses a function, if the reader could not tell it.
func (p *printer) instance(let *Let) string {
	var use Partial
	switch op := let.Op.(type) {
	case *Call:
		use = Partial{op.Func, op.Type, op.Args}
	case *Partial:
		use = *op
	}
	if use.Func == nil || p.opts.Language == closedName || p.same(use.Type, usualInstance(use.Func, use.Args, let.Var.Type)) {
		return ""
	}
	return " %at " + p.typ(use.Type)
}

func marksOn(n Node) []Mark {
	if statement := n.At().Statement; statement != nil {
		return statement.Marks
	}
	return nil
}

func (p *printer) mark(m Mark) string { return "!" + p.name(m.Var) + p.narrowing(m.Spec) }
