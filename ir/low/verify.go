package low

import (
	"fmt"
	"slices"

	"pawns/ir/fault"
	"pawns/ir/source"
)

// Verify reports the first way in which p is not a program of the language.
func Verify(p *Program, language Language) error { return verify(p, language, nil) }

// verify takes the places where a text names symbols outside functions.
func verify(p *Program, language Language, mentions map[Symbol]source.Pos) error {
	v := &verifier{language: language, rooted: p.Rooted, mentions: mentions, params: map[Symbol]int{}}
	for _, root := range p.Roots {
		v.declare(Symbol{RootSpace, root}, notCode)
	}
	for _, data := range p.Data {
		v.declare(Symbol{DataSpace, data.Name}, notCode)
	}
	for _, f := range p.Foreigns {
		v.declare(Symbol{ForeignSpace, f.Name}, f.Params)
	}
	for _, f := range p.Omitted {
		v.declare(Symbol{FuncSpace, f.Name}, f.Params)
	}
	for _, f := range p.Funcs {
		if len(f.Blocks) == 0 {
			return fmt.Errorf("%s has no blocks", f.Name)
		}
		v.declare(Symbol{FuncSpace, f.Name}, len(f.Blocks[0].Params))
	}
	for _, data := range p.Data {
		v.pos = mentions[Symbol{DataSpace, data.Name}]
		v.operands(data.Words)
	}
	for _, export := range p.Exports {
		v.pos = mentions[export]
		v.operands([]Value{export})
	}
	if p.Main != "" {
		v.pos = mentions[Symbol{FuncSpace, p.Main}]
		v.call([]Value{Symbol{FuncSpace, p.Main}})
	}
	if v.fault != nil {
		return v.fault
	}
	for _, f := range Each(p.Funcs) {
		if v.function(f); v.fault != nil {
			return &fault.Error{Function: f.Name, Err: v.fault}
		}
	}
	return v.collector(p)
}

// collector checks what the collector relies on, in a program that is otherwise well formed.
func (v *verifier) collector(p *Program) error {
	loose, safepoints := LooseFills(p), FindSafepoints(p)
	for _, f := range Each(p.Funcs) {
		for _, b := range f.Blocks {
			if len(loose) > 0 && slices.Contains(b.Instrs, loose[0]) {
				v.pos = loose[0].Pos
				v.require(false, "%s needs a barrier: its cell may have left the variables since it was built", loose[0])
			}
		}
		if p.Rooted {
			v.places = f.Places()
			v.roots(f, safepoints)
		}
		if v.fault != nil {
			return &fault.Error{Function: f.Name, Err: v.fault}
		}
	}
	return nil
}

const notCode = -1

// mostStackWords keeps one cell far smaller than the guard below the stack.
const mostStackWords = 1 << 12

type verifier struct {
	language Language
	rooted   bool
	params   map[Symbol]int // how many each symbol takes, or notCode
	fault    error
	mentions map[Symbol]source.Pos
	pos      source.Pos // of what is being checked

	places  map[*Block]*Place
	bound   []bool        // by ID
	inScope map[*Var]bool // bound in a block that dominates this one
	open    map[*Block]bool

	mayUseStack bool
}

func (v *verifier) require(holds bool, format string, args ...any) bool {
	if !holds && v.fault == nil {
		v.fault = &source.Error{Pos: v.pos, Code: source.Type, Message: fmt.Sprintf(format, args...)}
	}
	return holds
}

func (v *verifier) declare(s Symbol, params int) {
	_, taken := v.params[s]
	v.pos = v.mentions[s]
	v.require(!taken, "%s is declared twice", s)
	v.params[s] = params
}

func (v *verifier) function(f *Func) {
	v.pos = f.Pos
	if !v.require(slices.Equal(f.Blocks, f.Reachable()), "the blocks are not those that can run, in order") {
		return
	}
	v.places, v.bound = f.Places(), make([]bool, f.VarCount())
	v.inScope, v.open = map[*Var]bool{}, map[*Block]bool{}
	v.mayUseStack = f.NoInline && !slices.ContainsFunc(f.Blocks, func(b *Block) bool { return b.Exit.Kind == TailCall })
	v.require(!v.places[f.Blocks[0]].LoopHead, "a jump goes to the first block")
	v.block(f.Blocks[0])
}

func (v *verifier) block(b *Block) {
	var binds []*Var
	bind := func(x *Var) {
		if v.require(x.ID < len(v.bound) && !v.bound[x.ID], "%s is bound twice, or is another function's", x) {
			v.bound[x.ID], v.inScope[x], binds = true, true, append(binds, x)
		}
	}
	v.open[b] = true
	for _, param := range b.Params {
		bind(param)
	}
	for _, instr := range b.Instrs {
		v.instr(instr)
		if instr.Dest != nil {
			bind(instr.Dest)
		}
	}
	v.exit(b)
	for _, below := range v.places[b].Dominated {
		v.block(below)
	}
	for _, x := range binds {
		delete(v.inScope, x)
	}
	delete(v.open, b)
}

func (v *verifier) operands(values []Value) {
	for _, value := range values {
		switch value := value.(type) {
		case *Var:
			v.require(v.inScope[value], "%s is not in scope", value)
		case Text:
			v.require(!v.language.NoText, "%s has no string operands", v.language.Name)
		case Symbol:
			_, declared := v.params[value]
			v.require(declared || value.Space == RuntimeSpace, "%s is not declared", value)
		case nil:
			v.require(false, "an operand is missing")
		}
	}
}

func (v *verifier) instr(instr *Instr) {
	v.pos = instr.Pos
	v.require(!slices.Contains(v.language.Without, instr.Op), "%s has no %s", v.language.Name, instr.Op)
	v.operands(instr.Args)
	count := len(instr.Args)
	isInt := func(i int) bool { _, ok := instr.Args[i].(Int); return ok }
	within := func(least, most Int) bool { n, ok := instr.Args[0].(Int); return ok && least <= n && n <= most }
	var fits bool
	switch instr.Op {
	case Call:
		v.call(instr.Args)
		return
	case Add, Subtract, Multiply, Divide, Remainder, And, Or, Xor, ShiftLeft, ShiftRight:
		fits = count == 2
	case Load, LoadByte:
		fits = count == 2 && isInt(1)
	case Store, StoreByte, Update, Fill:
		fits = count == 3 && isInt(1)
	case Grow:
		fits = v.rooted && count == 1 && within(-maxID, maxID)
	case Hold:
		fits = v.rooted && count == 2 && within(1, maxID)
	case RootCell:
		fits = v.rooted && count == 1 && within(1, maxID)
	case Keep, Hide, Prefetch:
		fits = count == 1
	case Stack:
		fits = count == 1 && within(1, mostStackWords)
		v.require(v.mayUseStack, "a function with cells on the stack must be noinline, and make no tail call")
	case New, NewLeaf, Constant:
		fits = count > 1 && isInt(0)
	default:
		_, compares := instr.Op.Negation()
		fits = compares && count == 2
	}
	v.require(fits && (instr.Dest == nil) == instr.Op.Acts(), "malformed instruction: %s", instr)
	if fits && slices.Contains([]Op{Load, LoadByte, Store, StoreByte, Update, Fill}, instr.Op) {
		base, _ := instr.Args[0].(*Var)
		v.require(base == nil || !base.Number, "%s is a number, and is used as an address", base)
	}
}

func (v *verifier) call(args []Value) {
	if !v.require(len(args) > 0, "a call has no code") {
		return
	}
	if code, ok := args[0].(Symbol); ok && code.Space != RuntimeSpace {
		params, declared := v.params[code]
		v.require(declared && params == len(args)-1, "%s does not take %d arguments", code, len(args)-1)
	}
}

func (v *verifier) exit(b *Block) {
	exit := b.Exit
	v.pos = exit.Pos
	v.operands(exit.Args)
	args, targets, passed := len(exit.Args), len(exit.Targets), 0
	var fits bool
	switch exit.Kind {
	case Return:
		fits = args == 1 && targets == 0
	case TailCall, Stop:
		v.call(exit.Args)
		fits = targets == 0 && args <= 1+Registers
	case Jump:
		fits, passed = targets == 1, args
	case Branch:
		_, compares := exit.Test.Negation()
		fits = compares && args == 2 && targets == 2
	case Switch:
		distinct := slices.Compact(slices.Sorted(slices.Values(exit.Cases)))
		fits = args == 1 && targets == len(exit.Cases)+1 && len(distinct) == len(exit.Cases)
	}
	index := v.places[b].Index
	v.require(fits, "b%d has a malformed exit %q", index, exit.Kind)
	for _, target := range exit.Targets {
		to := v.places[target].Index
		v.require(len(target.Params) == passed, "b%d passes %d values to b%d", index, passed, to)
		v.require(to > index || v.open[target], "the loop at b%d has a second way in", to)
	}
}

// roots follows f's part of the root stack, and checks that the collector will find in it
// each variable that is live at a safepoint.
func (v *verifier) roots(f *Func, safepoints Safepoints) {
	live := safepoints.LiveIn(f)
	onEntry := map[*Block][]Value{f.Blocks[0]: nil} // what each word is sure to hold, or nil
	for _, b := range f.Blocks {
		frame := slices.Clone(onEntry[b])
		for _, instr := range b.Instrs {
			v.pos = instr.Pos
			if frame = v.rootInstr(instr, frame); v.fault != nil {
				return
			}
			v.require(instr.Op != Stack || len(live.During) == 0, "the collector cannot see a cell on the stack: use rootcell")
			v.wantHeld(live.During[instr], frame)
		}
		v.pos = b.Exit.Pos
		v.require(len(frame) == 0 || b.Exit.Kind != Return && b.Exit.Kind != TailCall, "the function leaves words on the root stack")
		for _, target := range b.Exit.Targets {
			other, seen := onEntry[target]
			if !seen {
				onEntry[target] = slices.Clone(frame)
				continue
			}
			to := v.places[target].Index
			if !v.require(len(other) == len(frame), "the root stack has two heights at b%d", to) {
				return
			}
			for i, held := range other {
				if held == frame[i] {
					continue
				}
				// The body of a loop has been checked, on the word of its first round.
				root, _ := held.(*Var)
				v.require(to > v.places[b].Index || !slices.Contains(live.AtEnd[b], root), "the loop at b%d takes %s off the root stack", to, held)
				other[i] = nil
			}
		}
	}
}

// rootInstr returns the frame as instr leaves it.
func (v *verifier) rootInstr(instr *Instr, frame []Value) []Value {
	if instr.Op != Grow && instr.Op != Hold && instr.Op != RootCell {
		return frame
	}
	words := int(instr.Args[0].(Int))
	if instr.Op == Grow && words > 0 {
		return append(frame, make([]Value, words)...)
	}
	if instr.Op == Grow {
		words = -words
	}
	switch at := len(frame) - words; {
	case !v.require(at >= 0, "%s goes below the function's part of the root stack", instr):
	case instr.Op == Grow:
		return frame[:at]
	case instr.Op == Hold:
		frame[at] = instr.Args[1]
	}
	return frame
}

func (v *verifier) wantHeld(roots []*Var, frame []Value) {
	if len(roots) == 0 {
		return
	}
	held := make(map[Value]bool, len(frame))
	for _, value := range frame {
		held[value] = true
	}
	for _, root := range roots {
		v.require(held[root], "%s is live while the collector may run, and is not on the root stack", root)
	}
}
