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
