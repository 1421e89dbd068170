package core

import (
	"fmt"
	"reflect"

	"pawns/ir/fault"
	"pawns/ir/source"
	"pawns/ir/types"
)

// Verify returns the first way in which p is not a program of the language:
// a form that it lacks, a variable out of scope or bound twice, a jump to a label
// that does not enclose it, a node with two parents, or a wrong arity or type.
// Functions with no body are passed over, but for the type of a primitive.
func (l *Language) Verify(p *Program) error { return l.verify(p, nil) }

func (l *Language) verify(p *Program, spelled map[*Var]string) error {
	v := &verifier{
		program: p, language: l, typing: l.typing(), spelled: spelled,
		funcs: map[string]*Func{}, states: map[*types.State]bool{},
		nodes: map[Node]bool{}, bound: map[*Var]bool{}, onStack: map[*Var]bool{},
		blanks: map[*Var]bool{}, closures: map[*Func][]*Closure{},
	}
	for _, s := range p.States {
		v.states[s] = true
	}
	for _, f := range p.Funcs {
		if v.funcs[f.Name] != nil {
			return fmt.Errorf("two functions are named %s", f.Name)
		}
		v.funcs[f.Name] = f
	}
	if p.Main != nil && v.funcs[p.Main.Name] != p.Main {
		return fmt.Errorf("the main function, %s, is not in the program", p.Main.Name)
	}
	for _, f := range Each(p.Funcs) {
		if f.Primitive != "" {
			v.primitive(f)
		} else if f.Body != nil {
			if v.function(f); v.err == nil && l.Invariant != nil {
				v.err = l.Invariant(f)
			}
		}
		if v.err != nil {
			return &fault.Error{Function: f.Name, Err: v.err}
		}
	}
	return v.captures()
}

type verifier struct {
	program  *Program
	language *Language
	typing   Typing
	funcs    map[string]*Func
	states   map[*types.State]bool
	nodes    map[Node]bool
	bound    map[*Var]bool
	onStack  map[*Var]bool
	blanks   map[*Var]bool
	closures map[*Func][]*Closure // by their code
	spelled  map[*Var]string      // the word for each variable, if the program was read
	err      error                // the first fault

	f       *Func
	result  types.Type // nil if it is not known
	pos     source.Pos
	byID    []*Var
	inScope map[*Var]bool
	scope   []*Var          // in order of binding
	labels  map[*Label]bool // true while it encloses the node in hand
}

// require records a fault unless ok, which it returns.
func (v *verifier) require(ok bool, format string, args ...any) bool {
	if !ok && v.err == nil {
		v.err = &source.Error{Pos: v.pos, Code: source.Type, Message: fmt.Sprintf(format, args...)}
	}
	return ok
}

func (v *verifier) function(f *Func) {
	v.f, v.pos, v.byID = f, f.Pos, make([]*Var, f.VarCount())
	v.inScope, v.scope, v.labels = map[*Var]bool{}, nil, map[*Label]bool{}
	v.bind(f.Params...)
	for _, s := range f.States {
		v.bind(s.Var)
	}
	if v.require(f.Captured <= len(f.Params), "it captures more variables than it has parameters") && v.err == nil {
		v.result = v.applied(f.Type, f.Params[f.Captured:])
		v.block(f.Body)
	}
}

func (v *verifier) bind(vars ...*Var) {
	for _, x := range vars {
		if !v.require(x != nil && x.Type != nil, "a variable is missing or has no type") ||
			!v.require(!v.bound[x], "%s is bound twice", v.name(x)) ||
			!v.require(x.ID < len(v.byID) && v.byID[x.ID] == nil, "%s was not made by this function's NewVar", v.name(x)) {
			return
		}
		v.bound[x], v.inScope[x], v.byID[x.ID] = true, true, x
		v.scope = append(v.scope, x)
	}
}

// block checks b with params in scope. A block with two parents shows as its exit having two.
func (v *verifier) block(b *Block, params ...*Var) {
	if !v.require(b != nil && b.Exit != nil, "a block is missing or has no exit") {
		return
	}
	outer := len(v.scope)
	v.bind(params...)
	for _, stmt := range b.Stmts {
		v.node(stmt)
	}
	if v.node(b.Exit); v.err == nil {
		v.holes(b)
	}
	for _, x := range v.scope[outer:] {
		delete(v.inScope, x)
	}
	v.scope = v.scope[:outer]
}

func (v *verifier) form(of reflect.Type) bool {
	return v.require(v.language.Has(Form{of}), "%v is not a form of %s", of, v.language.Name)
}

func (v *verifier) node(n Node) {
	if v.err != nil || !v.form(reflect.TypeOf(n)) {
		return
	}
	v.pos = n.At().Pos
	v.require(!v.nodes[n], "a %T has two parents", n)
	v.nodes[n] = true
	if let, ok := n.(*Let); ok && !v.form(reflect.TypeOf(let.Op)) {
		return
	}
	n.Operands(func(x **Var) {
		if v.require(*x != nil, "an operand of a %T is missing", n) && !v.inScope[*x] {
			v.require(false, "%s is not in scope", v.name(*x))
		} else if v.blanks[*x] && !putsInFields(n, *x) {
			v.require(false, "%s is blank, so it can only be a field", v.name(*x))
		}
	})
	if v.err != nil {
		return
	}
	switch n := n.(type) {
	case *Let:
		if v.bind(n.Var); v.err == nil {
			v.op(n.Op, n.Var)
			v.storage(n)
		}
	case *Assign:
		v.expect(n.Ref, types.Ref.Of(n.Value.Type))
	case *Init:
		v.expect(n.State, types.Ref.Of(n.Value.Type))
	case *Join:
		v.labelled(n.Label, n.Body)
		v.bind(n.Label.Params...)
	case *Loop:
		v.pass(n.Args, n.Label.Params)
		v.labelled(n.Label, n.Body, n.Label.Params...)
	case *Jump:
		if v.require(v.labels[n.Label], "a jump goes to a label that does not enclose it") {
			v.pass(n.Args, n.Label.Params)
		}
	case *Return:
		v.expect(n.Value, v.result)
	case *Case:
		v.alternatives(n)
		n.Blocks(func(b *Block) { v.block(b) })
	}
}

func (v *verifier) labelled(l *Label, body *Block, params ...*Var) {
	_, seen := v.labels[l]
	v.require(!seen, "a label is bound twice")
	v.labels[l] = true
	v.block(body, params...)
	v.labels[l] = false
}

func (v *verifier) pass(args, params []*Var) {
	if v.require(len(args) == len(params), "a label of %d parameters gets %d arguments", len(params), len(args)) {
		for i, arg := range args {
			v.expect(arg, params[i].Type)
		}
	}
}

func (v *verifier) alternatives(n *Case) {
	seen := map[string]bool{}
	for _, alt := range n.Alts {
		v.require(!seen[alt.pattern()], "a case has two alternatives for %s", alt.pattern())
		seen[alt.pattern()] = true
		v.require(alt.matches() == n.Alts[0].matches(), "a case has alternatives of two types, %s and %s", n.Alts[0].pattern(), alt.pattern())
		if alt.Con == nil {
			v.expect(n.Scrutinee, types.Int.Of())
		} else {
			v.builtBy(n.Scrutinee, alt.Con)
		}
	}
	covered := len(n.Alts) > 0 && n.Alts[0].Con != nil && len(n.Alts) == len(n.Alts[0].Con.Owner.Constructors)
	v.require(covered || n.Default != nil, "a case has no default and does not cover its type")
}

// matches returns the data type of the values that alt may match.
func (alt *Alt) matches() *types.DataType {
	if alt.Con == nil {
		return types.Int
	}
	return alt.Con.Owner
}
