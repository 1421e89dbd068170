package emit

import (
	"fmt"
	"slices"
	"strings"

	"pawns/ir/low"
	"pawns/ir/source"
)

// The C of a function follows its dominator tree. A block with one way in stands
// where that edge is; one with several follows the block that dominates it, and is
// reached by falling through or by goto; the head of a loop opens a for.
//
// Each method is told the block that control reaches by falling off the end of
// what it writes, and reports whether control can do so.

// deepest is the nesting from which the largest arm of a choice follows it, and
// is not inside it. Depth then grows with the logarithm of a function's size.
const deepest = 8

// body writes the lines of one function.
type body struct {
	symbols symbols
	names   []string // by the ID of a variable
	read    map[low.Value]bool
	places  map[*low.Block]*low.Place
	opaque  map[*low.Instr]bool

	lines  []line
	depth  int
	pos    source.Pos
	loop   *low.Block         // the head of the innermost for
	labels map[*low.Block]int // the line kept for each block's label
	gotos  []*low.Block
}

func function(f *low.Func, symbols symbols, opaque map[*low.Instr]bool, linkage string) []line {
	c := &body{
		symbols: symbols, opaque: opaque, names: localNames(f), read: readValues(f), places: f.Places(),
		pos: f.Pos, labels: map[*low.Block]int{},
	}
	var params []string
	for _, param := range f.Blocks[0].Params {
		params = append(params, c.declaration(param))
	}
	c.say("%spw_word %s(%s) {", linkage, cName(low.FuncSpace, f.Name), parameters(params))
	// Here, since a cell may outlive the braces in which it is built.
	for _, instr := range stackCells(f) {
		c.say("    pw_word %s[%d];", c.stackCell(instr), instr.Args[0])
	}
	c.nested(f.Blocks[0], nil)
	c.mark("}")
	for _, target := range c.gotos {
		c.lines[c.labels[target]].text = c.label(target) + ":;"
	}
	return c.lines
}

// say adds a line that does something, and mark one that only gives structure.
func (c *body) say(format string, args ...any) {
	c.lines = append(c.lines, line{c.depth, fmt.Sprintf(format, args...), c.pos})
}

func (c *body) mark(text string) { c.lines = append(c.lines, line{depth: c.depth, text: text}) }

func (c *body) label(b *low.Block) string { return fmt.Sprint("b", c.places[b].Index) }

func (c *body) nested(b, next *low.Block) bool {
	c.depth++
	defer func() { c.depth-- }()
	return c.edge(b, next)
}

// inline reports whether b is yet to be written, and at the only edge into it.
func (c *body) inline(b *low.Block) bool {
	_, written := c.labels[b]
	return !written && c.places[b].Entries <= 1
}

// edge takes control to target, whose parameters are already set.
func (c *body) edge(target, next *low.Block) bool {
	switch {
	case c.inline(target):
		return c.block(target, next)
	case target == next:
		return true
	case target == c.loop:
		c.mark("continue;")
	default:
		c.mark("goto " + c.label(target) + ";")
		c.gotos = append(c.gotos, target)
	}
	return false
}

func (c *body) block(b, next *low.Block) bool {
	c.labels[b] = len(c.lines)
	c.mark("")
	if !c.places[b].LoopHead {
		return c.contents(b, next)
	}
	outer := c.loop
	c.mark("for (;;) {")
	c.loop, c.depth = b, c.depth+1
	c.contents(b, b)
	c.loop, c.depth = outer, c.depth-1
	c.mark("}")
	return false
}

func (c *body) contents(b, next *low.Block) bool {
	for _, instr := range b.Instrs {
		c.instr(instr)
	}
	c.pos = b.Exit.Pos
	var joins []*low.Block
	for _, below := range c.places[b].Dominated {
		for _, param := range below.Params {
			c.say("%s;", c.declaration(param))
		}
		if !c.inline(below) {
			joins = append(joins, below)
		}
	}
	follows := append(joins, next)
	falls := c.exit(b.Exit, follows[0])
	for i, join := range joins {
		falls = c.block(join, follows[i+1])
	}
	return falls
}

func (c *body) exit(exit low.Exit, next *low.Block) bool {
	switch exit.Kind {
	case low.Return:
		c.say("return %s;", c.value(exit.Args[0]))
	case low.TailCall:
		c.say("return %s;", c.call(exit.Args))
	case low.Stop:
		c.say("%s;", c.call(exit.Args))
	case low.Jump:
		c.assign(exit.Targets[0].Params, exit.Args)
		return c.edge(exit.Targets[0], next)
	case low.Branch:
		return c.branch(exit, next)
	case low.Switch:
		return c.choice(exit, next)
	}
	return false
}

// size is the number of blocks that will stand at an edge to b.
func (c *body) size(b *low.Block) int {
	if c.inline(b) {
		return c.places[b].Size
	}
	return 0
}

func (c *body) branch(exit low.Exit, next *low.Block) bool {
	first, second := exit.Targets[0], exit.Targets[1]
	swap := c.size(first) > c.size(second)
	if c.depth < deepest && (first == next || second == next) {
		swap = first == next
	}
	test := exit.Test
	if swap {
		first, second = second, first
		if !exit.Rarely {
			test, _ = test.Negation()
		}
	}
	condition := c.binary(test, exit.Args[0], exit.Args[1])
	if exit.Rarely {
		if condition = "PW_UNLIKELY(" + condition + ")"; swap {
			condition = "!" + condition
		}
	}
	c.say("if (%s) {", condition)
	afterFirst := next
	if c.depth >= deepest {
		afterFirst = nil
	}
	if !c.nested(first, afterFirst) {
		c.mark("}")
		return c.edge(second, next)
	}
	if second != next {
		c.mark("} else {")
		c.nested(second, next)
	}
	c.mark("}")
	return true
}

func (c *body) choice(exit low.Exit, next *low.Block) bool {
	after, falls := next, false
	if c.depth >= deepest {
		after = slices.MaxFunc(exit.Targets, func(a, b *low.Block) int { return c.size(a) - c.size(b) })
	}
	c.say("switch (%s) {", c.signed(exit.Args[0]))
	for i, target := range exit.Targets {
		if i < len(exit.Cases) {
			c.mark("case " + c.value(exit.Cases[i]) + ": {")
		} else {
			c.mark("default: {")
		}
		if target == after || c.nested(target, after) {
			c.mark("    break;")
			falls = true
		}
		c.mark("}")
	}
	c.mark("}")
	if after != next {
		return c.edge(after, next)
	}
	return falls
}

// assign sets all the parameters at once, through copies if one is also an argument.
func (c *body) assign(params []*low.Var, args []low.Value) {
	var copies, assignments []string
	overwritten := map[low.Value]bool{}
	for i, param := range params {
		if args[i] == param {
			continue
		}
		value := c.value(args[i])
		if overwritten[args[i]] {
			copies = append(copies, fmt.Sprintf("pw_word old%d = %s;", i, value))
			value = fmt.Sprint("old", i)
		}
		assignments = append(assignments, c.value(param)+" = "+value+";")
		overwritten[param] = true
	}
	if len(copies) > 0 {
		c.say("{ %s }", strings.Join(append(copies, assignments...), " "))
		return
	}
	for _, assignment := range assignments {
		c.say("%s", assignment)
	}
}

// readValues finds those that the C reads. A parameter passed to itself is not read.
func readValues(f *low.Func) map[low.Value]bool {
	read := map[low.Value]bool{}
	for _, b := range f.Blocks {
		for _, instr := range b.Instrs {
			for _, arg := range instr.Args {
				read[arg] = true
			}
		}
		for i, arg := range b.Exit.Args {
			if b.Exit.Kind != low.Jump || arg != b.Exit.Targets[0].Params[i] {
				read[arg] = true
			}
		}
	}
	return read
}

func (c *body) instr(instr *low.Instr) {
	c.pos = instr.Pos
	args := instr.Args
	var text string
	switch instr.Op {
	case low.Load:
		text = c.memory("WORD", args)
	case low.LoadByte:
		text = c.memory("BYTE", args)
	case low.Store, low.Fill:
		text = c.memory("WORD", args) + " = " + c.value(args[2])
	case low.StoreByte:
		text = c.memory("BYTE", args) + " = " + c.value(args[2])
	case low.Keep:
		text = "KEEP(" + c.word(args[0]) + ")"
	case low.Prefetch:
		text = "__builtin_prefetch((void *)" + c.word(args[0]) + ")"
	case low.Hide:
		text = "pw_hide(" + c.value(args[0]) + ")"
	case low.Stack:
		text = "(pw_word)" + c.stackCell(instr)
	case low.Grow:
		text = "pw_root_top += " + c.value(args[0])
	case low.Hold:
		text = "pw_root_top[-" + c.value(args[0]) + "] = " + c.value(args[1])
	case low.RootCell:
		text = "(pw_word)(pw_root_top - " + c.value(args[0]) + ")"
	case low.Call:
		text = c.call(args)
		if code, ok := args[0].(low.Symbol); ok && code.Space == low.RuntimeSpace && instr.Dest != nil {
			text = "(pw_word)" + text
		} else if c.opaque[instr] {
			//rule:skip a C compiler may merge a tail call with another
			c.say("KEEP(0);")
			text = "pw_hide(" + text + ")"
		}
	default:
		text = c.binary(instr.Op, args[0], args[1])
	}
	if instr.Dest != nil {
		text = c.declaration(instr.Dest) + " = " + text
	}
	c.say("%s;", text)
}

// stackCell names the array whose address instr gives.
func (c *body) stackCell(instr *low.Instr) string { return "cell_" + c.value(instr.Dest) }

func (c *body) declaration(v *low.Var) string {
	if !c.read[v] {
		return "UNUSED pw_word " + c.value(v)
	}
	return "pw_word " + c.value(v)
}

func (c *body) memory(unit string, args []low.Value) string {
	// gcc would give each counter's address a register, if it came from a sum of words.
	if args[0] == (low.Symbol{Space: low.RuntimeSpace, Name: low.CountersName}) {
		return fmt.Sprintf("%s[%d]", low.CountersName, args[1].(low.Int)/low.WordSize)
	}
	return fmt.Sprintf("%s(%s, %d)", unit, strings.TrimPrefix(c.value(args[0]), "(pw_word)"), args[1])
}

func (c *body) call(args []low.Value) string {
	var values []string
	for _, arg := range args[1:] {
		values = append(values, c.value(arg))
	}
	code := fmt.Sprintf("((pw_word (*)(%s))%s)", words(len(values)), c.word(args[0]))
	if symbol, ok := args[0].(low.Symbol); ok {
		code = cName(symbol.Space, symbol.Name)
		// The position of a failure is the runtime's only parameter that is not a word.
		if strings.HasPrefix(code, "pw_fail_") {
			values[0] = "(const char *)" + strings.TrimPrefix(values[0], "(pw_word)")
		}
	}
	return code + "(" + strings.Join(values, ", ") + ")"
}

func (c *body) binary(op low.Op, x, y low.Value) string {
	operator, signed := cOperator(op)
	if signed {
		right := c.signed(y)
		if _, ok := y.(low.Int); ok {
			right = c.value(y)
		}
		return c.signed(x) + " " + operator + " " + right
	}
	right := c.value(y)
	if n, ok := y.(low.Int); ok && n < 0 {
		right = c.word(y)
	}
	return c.word(x) + " " + operator + " " + right
}

// cOperator returns the operator for op, and whether it must see the signs of its operands.
func cOperator(op low.Op) (operator string, signed bool) {
	if operator, ok := map[low.Op]string{
		low.Divide: "/", low.Remainder: "%", low.ShiftRight: ">>",
		low.Less: "<", low.LessEqual: "<=", low.Greater: ">", low.GreaterEqual: ">=",
	}[op]; ok {
		return operator, true
	}
	return map[low.Op]string{
		low.Add: "+", low.Subtract: "-", low.Multiply: "*", low.ShiftLeft: "<<",
		low.And: "&", low.Or: "|", low.Xor: "^",
		low.Equal: "==", low.NotEqual: "!=", low.Below: "<", low.NotBelow: ">=",
	}[op], false
}

// value spells an operand for a place that converts it to a word.
func (c *body) value(value low.Value) string {
	if v, ok := value.(*low.Var); ok {
		return c.names[v.ID]
	}
	return c.symbols.constant(value)
}

// word and signed spell an operand with the type that they name.
func (c *body) word(value low.Value) string {
	if _, ok := value.(low.Int); ok {
		return "(pw_word)" + c.value(value)
	}
	return c.value(value)
}

func (c *body) signed(value low.Value) string { return "(pw_int)" + c.value(value) }
