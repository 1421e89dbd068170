package sourceview

import (
	"slices"
	"strconv"
	"strings"

	"pawns/ir/core"
	"pawns/ir/types"
	"pawns/passes/sharing"
)

// anyPath ends a component that stands for all those that go on from there.
const anyPath = "..."

// fewestFolded is how many paths it takes to be worth an anyPath.
const fewestFolded = 2

// splitPath returns all but the last step of a component, with the comma, and that step.
func splitPath(component string) (prefix, last string) {
	at := strings.LastIndexByte(component, ',') + 1
	return component[:at], component[at:]
}

// outline shortens a list of components. Where it has all of those that go on from some path, one stands for them.
func outline(listed, all []string) (short []string) {
	for _, component := range listed {
		for end := 0; ; {
			prefix := component[:end]
			below := slices.DeleteFunc(slices.Clone(all), func(c string) bool { return !strings.HasPrefix(c, prefix) })
			if len(below) >= fewestFolded && !slices.ContainsFunc(below, func(c string) bool { return !slices.Contains(listed, c) }) {
				component = prefix + anyPath
				break
			}
			comma := strings.IndexByte(component[end:], ',')
			if comma < 0 {
				break
			}
			end += comma + 1
		}
		if !slices.Contains(short, component) {
			short = append(short, component)
		}
	}
	return short
}

// steps has, for each component of a type, the component that each field leads to.
type steps map[string]map[string]string

// atlas keeps the steps of the variables of one function.
type atlas struct {
	result sharing.Result
	known  map[*core.Var]steps
}

func (a atlas) stepsOf(v *core.Var) steps {
	if a.known[v] != nil {
		return a.known[v]
	}
	layout, constructors := a.result.Layout(v.Type), constructorsIn(v.Type)
	names, found := layout.Components(), steps{}
	for from, name := range names {
		found[name] = map[string]string{}
		for _, con := range constructors {
			for i := range con.Fields {
				if to := layout.Field(from, con, i); to != sharing.Whole {
					found[name][con.Name+"."+strconv.Itoa(i+1)] = names[to]
				}
			}
		}
	}
	// No constructor leads into a closure, or into a value whose type is a variable.
	for _, name := range names {
		prefix, last := splitPath(name)
		if parent := found[strings.TrimSuffix(prefix, ",")]; parent != nil {
			parent[last] = name
		}
	}
	a.known[v] = found
	return found
}

func constructorsIn(t types.Type) (all []*types.Constructor) {
	seen := map[*types.Constructor]bool{}
	var visit func(types.Type)
	visit = func(t types.Type) {
		data, ok := t.(*types.Data)
		if !ok {
			return
		}
		for _, arg := range data.Args {
			visit(arg)
		}
		for _, con := range data.Decl.Constructors {
			if !seen[con] {
				seen[con], all = true, append(all, con)
				for _, field := range con.Fields {
					visit(field)
				}
			}
		}
	}
	visit(t)
	return all
}

// addBelow adds the pairs that follow from p: if two cells are one, so are those that one path reaches from both.
func (a atlas) addBelow(p pair, implied map[pair]bool) {
	left, right := a.stepsOf(p[0].Var), a.stepsOf(p[1].Var)
	for queue := []pair{p}; len(queue) > 0; queue = queue[1:] {
		for field, one := range left[queue[0][0].Component] {
			other, ok := right[queue[0][1].Component][field]
			next := pair{{Var: p[0].Var, Component: one}, {Var: p[1].Var, Component: other}}
			if ok && !implied[ordered(next[0], next[1])] {
				implied[ordered(next[0], next[1])], queue = true, append(queue, next)
			}
		}
	}
}
