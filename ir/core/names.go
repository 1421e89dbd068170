package core

import "strconv"

// Names returns the name under which [Print] shows each variable of f.
// A variable keeps its name from the source, with a suffix such as x#2 if an
// earlier one, or a function that f mentions, has that name. Temporaries are
// v1, v2 and so on. All goes by order of appearance, so IDs do not matter.
func Names(f *Func) map[*Var]string {
	vars, taken := mentions(f)
	names := make(map[*Var]string, len(vars))
	for _, v := range vars {
		if v.Name != "" && !taken[v.Name] {
			names[v], taken[v.Name] = v.Name, true
		}
	}
	last := map[string]int{}
	for _, v := range vars {
		for names[v] == "" {
			last[v.Name]++
			name := "v" + strconv.Itoa(last[v.Name])
			if v.Name != "" {
				name = v.Name + "#" + strconv.Itoa(last[v.Name]+1)
			}
			if !taken[name] {
				names[v], taken[name] = name, true
			}
		}
	}
	return names
}

// mentions returns the variables of f in order of appearance, perhaps with
// repeats, and the names of the functions that it calls. Operands count as well
// as binders, so that a faulty program can still be shown.
func mentions(f *Func) (vars []*Var, callees map[string]bool) {
	callees = map[string]bool{}
	vars = append(vars, f.Params...)
	for _, state := range f.States {
		vars = append(vars, state.Var)
	}
	if f.Body == nil {
		return vars, callees
	}
	Walk(f.Body, func(n Node) {
		vars = append(vars, Bound(n)...)
		if let, ok := n.(*Let); ok {
			if call, ok := let.Op.(*Call); ok {
				callees[call.Func.Name] = true
			}
		}
		n.Operands(func(v **Var) { vars = append(vars, *v) })
	})
	return vars, callees
}
