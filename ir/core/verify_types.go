package core

import (
	"slices"

	"pawns/ir/types"
)

// op checks the arity and types of `result = o`. A Cast may give any type.
func (v *verifier) op(o Op, result *Var) {
	switch o := o.(type) {
	case *Int:
		v.expect(result, types.Int.Of())
	case *String:
		v.expect(result, types.String.Of())
	case *Copy:
		v.expect(result, o.X.Type)
	case *Construct:
		if v.require(len(o.Args) == len(o.Con.Fields), "%s gets %d arguments", o.Con.Name, len(o.Args)) {
			v.builtBy(result, o.Con)
			for i, arg := range o.Args {
				v.expect(arg, v.field(result, o.Con, i))
			}
		}
	case *Reuse:
		v.reuse(o, result)
	case *Field:
		v.expect(result, v.field(o.X, o.Con, o.Index))
	case *Forget:
		v.field(o.X, o.Con, o.Index)
		v.expect(result, types.Unit.Of())
	case *Release:
		v.expect(result, types.Unit.Of())
	case *Blank:
		v.blanks[result] = true
	case *FieldRef:
		if t := v.field(o.X, o.Con, o.Index); t != nil {
			v.expect(result, types.Ref.Of(t))
		}
	case *NewRef:
		v.expect(result, types.Ref.Of(o.Value.Type))
	case *Deref:
		v.expect(o.Ref, types.Ref.Of(result.Type))
	case *Prim:
		if info, ok := v.operator(o.Operator, len(o.Args)); ok {
			v.instance(info.Params, info.Result, o.Args, result)
		}
	case *Call:
		v.require(len(o.Args) == len(o.Func.Params) || o.Func.IsRejected(),
			"%s has %d parameters and gets %d arguments", o.Func.Name, len(o.Func.Params), len(o.Args))
		v.call(o.Func, o.Type, o.Args, result)
	case *Partial:
		v.require(len(o.Args) < len(o.Func.Params) || o.Func.IsRejected(), "a closure of %s holds all its arguments", o.Func.Name)
		v.call(o.Func, o.Type, o.Args, result)
	case *Apply:
		v.require(len(o.Args) > 0, "a function value is applied to nothing")
		v.expect(result, v.applied(o.Fn.Type, o.Args))
	case *StateRef:
		v.require(v.states[o.State], "the state variable %s is not in the program", o.State.Name)
		v.expect(result, o.State.Type)
	case *Closure:
		v.closure(o, result)
	case *Captured:
		v.isFunction(o.Closure)
		v.require(o.Index >= 0, "a closure has no value %d", o.Index+1)
	case *Arity:
		v.isFunction(o.Closure)
		v.expect(result, types.Int.Of())
	case *Enter:
		v.enter(o, result)
	}
}

func (v *verifier) reuse(o *Reuse, result *Var) {
	size := len(o.Was.Fields)
	if !v.require(size > 0 && len(o.Con.Fields) == size && len(o.Args) == size, "a cell of %s is reused for %s with %d arguments", o.Was.Name, o.Con.Name, len(o.Args)) {
		return
	}
	v.builtBy(o.Cell, o.Was)
	v.builtBy(result, o.Con)
	for i, arg := range o.Args {
		if arg != nil {
			v.expect(arg, v.field(result, o.Con, i))
		}
	}
}

// operator returns the row of o, if it has one with that many operands.
func (v *verifier) operator(o Operator, operands int) (OperatorInfo, bool) {
	info, known := o.Info()
	return info, v.require(known, "%s is not an operator", o) &&
		v.require(operands == len(info.Params), "%s has %d operands and gets %d", o, len(info.Params), operands)
}

// primitive checks that a function which stands for an operator has the operator's type.
func (v *verifier) primitive(f *Func) {
	v.pos = f.Pos
	if info, ok := v.operator(f.Primitive, len(f.Params)); ok {
		general := types.Arrows(info.Params, info.Result, nil, 0)
		v.require(types.Bindings{}.Match(general, f.Type), "%s has type %s, which is no instance of %s", f.Name, types.Erased(f.Type), types.Erased(general))
	}
}

// instance checks that some instance of a polymorphic signature takes args to result.
func (v *verifier) instance(params []types.Type, gives types.Type, args []*Var, result *Var) {
	bindings := types.Bindings{}
	check := func(x *Var, general types.Type) {
		v.learn(bindings, general, x.Type)
		v.expect(x, bindings.Apply(general))
	}
	for i, arg := range args {
		check(arg, params[i])
	}
	check(result, gives)
}

// learn binds each variable of general, unless it stands for a known type already, to its part of actual.
func (v *verifier) learn(bindings types.Bindings, general, actual types.Type) {
	if variable, ok := general.(*types.Var); ok {
		if bound := bindings[variable.Name]; bound == nil || v.isOpen(bound) {
			bindings[variable.Name] = actual
		}
	} else if parts := actual.Parts(); len(parts) == len(general.Parts()) {
		for i, part := range general.Parts() {
			v.learn(bindings, part, parts[i])
		}
	}
}

// IsRejected reports whether f has no definition because it had an error.
func (f *Func) IsRejected() bool {
	return f.Body == nil && f.Foreign == nil && f.Primitive == "" && !f.Omitted
}

func (v *verifier) known(f *Func) {
	v.require(v.funcs[f.Name] == f, "the function %s is not in the program", f.Name)
}

// call checks that f, used at type instance, gives result for args.
func (v *verifier) call(f *Func, instance types.Type, args []*Var, result *Var) {
	v.known(f)
	if f.IsRejected() || !v.require(len(args) >= f.Captured, "%s does not get all that it captures", f.Name) {
		return
	}
	if v.typing == Exact && v.require(instance != nil, "a use of %s has no type", f.Name) && !(types.Bindings{}).Match(f.Type, instance) {
		v.require(false, "%s is used at %s, which is no instance of %s", f.Name, types.Erased(instance), types.Erased(f.Type))
	}
	if v.typing == Loose && v.err == nil { // Nothing ties instance to f here.
		for i, arg := range args {
			v.expect(arg, f.Params[i].Type)
		}
		v.expect(result, after(f.Type, len(args)-f.Captured))
	}
	if !v.language.Has(FormOf[*Closure]()) {
		v.expect(result, v.applied(instance, args[f.Captured:]))
	}
}

// after returns the type of a t that is given some arguments, or Word if t does not tell it.
func after(t types.Type, arguments int) types.Type {
	for range arguments {
		arrow, ok := t.(*types.Arrow)
		if !ok {
			return Word()
		}
		t = arrow.Result
	}
	return t
}

// applied checks args against a function type, and returns the type of the result or nil.
func (v *verifier) applied(t types.Type, args []*Var) types.Type {
	for _, arg := range args {
		arrow, ok := t.(*types.Arrow)
		if !ok {
			v.require(v.isOpen(t), "%s is an argument of %s, which is not a function type", v.name(arg), types.Erased(t))
			return nil
		}
		v.expect(arg, arrow.Param)
		t = arrow.Result
	}
	return t
}

// builtBy checks that c is a constructor of the type of x, and returns that type or nil.
func (v *verifier) builtBy(x *Var, c *types.Constructor) *types.Data {
	if types.Is(x.Type, c.Owner) {
		return x.Type.(*types.Data)
	}
	v.require(v.isOpen(x.Type), "%s has type %s, which has no constructor %s", v.name(x), types.Erased(x.Type), c.Name)
	return nil
}

// field returns the type of a field of x, or nil.
func (v *verifier) field(x *Var, c *types.Constructor, index int) types.Type {
	data := v.builtBy(x, c)
	if !v.require(0 <= index && index < len(c.Fields), "%s has no field %d", c.Name, index+1) || data == nil {
		return nil
	}
	return data.Field(c, index)
}

// expect checks the type of x, unless want is nil.
func (v *verifier) expect(x *Var, want types.Type) {
	if want != nil && !v.agree(x.Type, want) {
		v.require(false, "%s has type %s where %s is needed", v.name(x), types.Erased(x.Type), types.Erased(want))
	}
}

// isOpen reports whether the language lets t stand for any type.
func (v *verifier) isOpen(t types.Type) bool {
	_, isVar := t.(*types.Var)
	return v.typing == Untyped || v.typing == Loose && (isVar || t == nil)
}

func (v *verifier) agree(a, b types.Type) bool {
	if v.isOpen(a) || v.isOpen(b) {
		return true
	}
	switch a := a.(type) {
	case *types.Data:
		return types.Is(b, a.Decl) && slices.EqualFunc(a.Args, b.Parts(), v.agree)
	case *types.Arrow:
		_, isArrow := b.(*types.Arrow)
		return isArrow && slices.EqualFunc(a.Parts(), b.Parts(), v.agree)
	}
	return types.Equal(a, b)
}
