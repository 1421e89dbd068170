package pointsto

import "pawns/ir/core"

func (a *Analysis) call(s *step, v *set, op *core.Call) {
	if op.Func.Primitive != "" {
		a.primitive(s, op.Func.Primitive, a.all(op.Args), v)
		return
	}
	callee := a.function(op.Func)
	s.call(callee)
	a.pass(callee.params, op.Args)
	a.flow(v, callee.result)
}

// callOutside is a step of a rule.
func (a *Analysis) callOutside(s *step, args []*set, result *set) {
	s.call(a.unseen)
	for _, arg := range args {
		a.include(a.escaped, arg)
	}
	a.add(result, outside)
}

// partial returns the one object for the closures of code that hold so many arguments.
func (a *Analysis) partial(code *function, held int) address {
	if code.partials[held] == nil {
		o := a.newObject(nil, code.params[:held])
		o.code, o.isPartial, code.partials[held] = code, true, o
	}
	return code.partials[held].address
}

func (a *Analysis) apply(s *step, result, closures *set, args []*set) {
	applied := map[*object]bool{}
	a.eachObject(closures, func(closure *object) {
		if closure.address == outside {
			a.callOutside(s, args, result)
		}
		if !closure.isPartial || applied[closure] {
			return
		}
		applied[closure] = true
		code, held := closure.code, len(closure.cells)
		taken := min(len(args), len(code.params)-held)
		for i, arg := range args[:taken] {
			a.flow(code.params[held+i], arg)
		}
		if held+taken < len(code.params) {
			a.add(result, a.partial(code, held+taken))
		} else if s.call(code); taken == len(args) {
			a.flow(result, code.result)
		} else {
			a.apply(s, result, code.result, args[taken:])
		}
	})
}

func (a *Analysis) enter(s *step, result, closures *set, args []*set) {
	entered := map[*function]bool{}
	a.eachObject(closures, func(closure *object) {
		if code := closure.code; closure.address == outside {
			a.callOutside(s, args, result)
		} else if code != nil && len(code.params) == len(args) && !entered[code] {
			entered[code] = true
			//rule:skip an entered closure has no effect
			s.call(code)
			for i, arg := range args {
				a.flow(code.params[i], arg)
			}
			a.flow(result, code.result)
		}
	})
}
