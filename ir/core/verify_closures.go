package core

import (
	"slices"
	"strconv"

	"pawns/ir/fault"
	"pawns/ir/types"
)

// spillsAfter reports whether a call with count arguments may pass more through static cells.
func (p *Program) spillsAfter(count int) bool {
	name := "$argument" + strconv.Itoa(count+1)
	return slices.ContainsFunc(p.States, func(s *types.State) bool { return s.Name == name })
}

// closure checks that the code of o takes what the type of result says, and then the closure.
func (v *verifier) closure(o *Closure, result *Var) {
	v.known(o.Code)
	v.closures[o.Code] = append(v.closures[o.Code], o)
	params := o.Code.Params
	if !v.require(o.Arity > 0, "a closure of %s waits for no arguments", o.Code.Name) || !v.isFunction(result) ||
		len(params) <= o.Arity && v.program.spillsAfter(len(params)) ||
		!v.require(len(params) == o.Arity+1, "%s has %d parameters, and the code of a closure of arity %d needs %d", o.Code.Name, len(params), o.Arity, o.Arity+1) {
		return
	}
	v.expect(result, arrows(params[:o.Arity], after(o.Code.Type, len(params)-o.Code.Captured)))
	v.expect(result, params[o.Arity].Type)
}

func (v *verifier) enter(o *Enter, result *Var) {
	last := len(o.Args) - 1
	closure := o.Closure.Type
	if _, isArrow := closure.(*types.Arrow); !isArrow {
		closure = Word()
	}
	switch {
	case v.program.spillsAfter(len(o.Args)):
		v.applied(closure, o.Args[:max(last, 0)])
	case v.require(last > 0 && o.Args[last] == o.Closure, "the code of %s must get some arguments, and then that closure", v.name(o.Closure)):
		v.expect(result, v.applied(closure, o.Args[:last]))
	}
}

func (v *verifier) isFunction(x *Var) bool {
	_, isArrow := x.Type.(*types.Arrow)
	return isArrow || v.isOpen(x.Type) || v.require(false, "%s has type %s, which is not a function type", v.name(x), types.Erased(x.Type))
}

// captures checks what the code of closures reads from its last parameter against what each of them
// holds. It waits until all the functions are verified, since any may build one.
func (v *verifier) captures() error {
	for _, f := range Each(v.program.Funcs) {
		if f.Body == nil || v.closures[f] == nil {
			continue
		}
		v.f = f
		Walk(f.Body, func(n Node) {
			if let, ok := n.(*Let); ok {
				v.pos = let.Pos
				v.captured(let)
			}
		})
		if v.err != nil {
			return &fault.Error{Function: f.Name, Err: v.err}
		}
	}
	return nil
}

func (v *verifier) captured(let *Let) {
	read, ok := let.Op.(*Captured)
	if !ok {
		return
	}
	for _, c := range v.closures[v.f] {
		if slices.Index(v.f.Params, read.Closure) == c.Arity &&
			v.require(read.Index < len(c.Args), "a closure of %s holds %d values, and its code reads value %d", v.f.Name, len(c.Args), read.Index+1) {
			v.expect(let.Var, c.Args[read.Index].Type)
		}
	}
}
