package optimise

import (
	"fmt"
	"maps"
	"slices"

	"pawns/ir/core"
	"pawns/ir/types"
	"pawns/passes/compose"
	"pawns/passes/internal/growth"
)

// instanceTypeSize is the nodes of the largest type that a version knows. Polymorphic recursion has no end of them.
const instanceTypeSize = 40

// Monomorphise gives a polymorphic function a version for each type that it is used at.
// Later passes then know which words are pointers, and what they point to.
//
//	reverse :: [a] -> [a];  reverse [1]  =>  reverse$1 :: [Int] -> [Int];  reverse$1 [1]
//
// A constant has one value for all its types, so it stays as it is.
func Monomorphise(p *core.Program) {
	type instance struct {
		f     *core.Func
		types string
	}
	made, versions := map[instance]*core.Func{}, compose.NewVersions(p)
	budget := growth.NewBudget(reachable(p), growth.Usual)
	reached := map[*core.Func]bool{}
	var pending []*core.Func
	reach := func(f *core.Func) {
		if !reached[f] {
			reached[f], pending = true, append(pending, f)
		}
	}
	for _, f := range compose.Bodies(p) {
		if f.Entry || f == p.Main || len(rigidVariables(f)) == 0 {
			reach(f)
		}
	}
	for user := range compose.Drain(&pending) {
		compose.Uses(user, func(let *core.Let, use compose.Use) {
			f := *use.Func
			if f.Body == nil {
				return
			}
			bindings, text := instanceOf(f, compose.Arrows(*use.Args, let.Var.Type))
			key := instance{f, text}
			if made[key] == nil && text != "" && len(f.Params) > 0 {
				//rule:true monomorphise doubling-types
				if budget.AffordVersion(f) {
					made[key] = versions.Add(f)
					copier := compose.NewCopier(made[key])
					copier.Types = bindings
					copier.Func(f)
				}
			}
			if made[key] != nil {
				use.Redirect(made[key], *use.Args)
			}
			reach(*use.Func)
		})
	}
}

// instanceOf returns what a use of f, with all that it captures, knows of its type
// variables, and a text that is the same for the same knowledge.
func instanceOf(f *core.Func, used types.Type) (known types.Bindings, text string) {
	all, known := types.Bindings{}, types.Bindings{}
	if !all.Match(compose.Arrows(f.Params[:f.Captured], f.Type), used) {
		return nil, ""
	}
	delete(all, types.Erased(core.Word())) // Each word may be of another type.
	for _, name := range slices.Sorted(maps.Keys(all)) {
		if _, unknown := all[name].(*types.Var); !unknown && typeSize(all[name]) <= instanceTypeSize {
			known[name] = types.Substitute(all[name], func(*types.Var) types.Type { return core.Word() })
			text += fmt.Sprintf("%q=%q;", name, types.KeyOf(known[name]))
		}
	}
	return known, text
}

func typeSize(t types.Type) int {
	size := 1
	for _, part := range t.Parts() {
		size += typeSize(part)
	}
	return size
}
