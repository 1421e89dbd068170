package optimise

import (
	"slices"
	"strings"

	"pawns/ir/core"
	"pawns/passes/compose"
	"pawns/passes/internal/growth"
)

// Continuations can nest without end, so these bound the copying.
const (
	closureDepth   = 4  // of closures within closures that a version knows
	mostHeld       = 8  // values in one closure that become parameters
	largestShape   = 32 // those values, and the closures around them
	mostNested     = 3  // versions of a function that lead to each other
	longestLineage = 32 // versions that are looked back through for those
)

// Specialise gives a higher-order function a version for each known function that it is
// passed. What the closure holds is passed in its place.
//
//	map f xs = ... f x ... map f rest        map$1 n xs = ... add n x ... map$1 n rest
//	g = add n; ys = map g xs             =>  ys = map$1 n xs
func Specialise(p *core.Program) {
	funcs := slices.DeleteFunc(reachable(p), func(f *core.Func) bool { return f.Body == nil })
	s := &specialiser{
		versions: compose.NewVersions(p), made: map[string]*core.Func{}, lineage: map[*core.Func][]string{},
		applied: map[*core.Var]bool{}, passedAs: map[*core.Var][]*core.Var{}, budget: growth.NewBudget(funcs, growth.Usual),
	}
	for _, f := range core.Each(funcs) {
		compose.Tidy(f)
		s.findApplied(f)
	}
	s.pending = funcs
	for f := range compose.Drain(&s.pending) {
		closures := compose.Definitions(f)
		compose.Uses(f, func(_ *core.Let, use compose.Use) { s.use(f, use, closures) })
	}
}

type specialiser struct {
	versions *compose.Versions
	made     map[string]*core.Func
	lineage  map[*core.Func][]string   // the originals of the versions that led to one, the latest first
	applied  map[*core.Var]bool        // the variables that are applied, there or in a callee
	passedAs map[*core.Var][]*core.Var // the arguments for each parameter that is not yet among them
	pending  []*core.Func
	budget   *growth.Budget
}

// findApplied adds what f shows, of its own variables and of its callers'.
func (s *specialiser) findApplied(f *core.Func) {
	compose.Ops(f, func(_ *core.Let, apply *core.Apply) { s.markApplied(apply.Fn) })
	compose.Uses(f, func(_ *core.Let, use compose.Use) {
		for i, arg := range *use.Args {
			if param := (*use.Func).Params[i]; s.applied[param] {
				s.markApplied(arg)
			} else {
				s.passedAs[param] = append(s.passedAs[param], arg)
			}
		}
	})
}

func (s *specialiser) markApplied(v *core.Var) {
	if !s.applied[v] {
		s.applied[v] = true
		for _, arg := range s.passedAs[v] {
			s.markApplied(arg)
		}
	}
}

// shape is what is known of an argument: nothing, or its function and the shapes that it holds.
type shape struct {
	value   *core.Var
	closure *core.Func
	held    []shape
}

func (s *specialiser) shapes(f *core.Func, args []*core.Var, ops map[*core.Var]core.Op, depth int) []shape {
	shapes := make([]shape, len(args))
	for i, arg := range args {
		shapes[i].value = arg
		if known, ok := ops[arg].(*core.Partial); ok && s.applied[f.Params[i]] && depth < closureDepth && len(known.Args) <= mostHeld {
			if held := s.shapes(known.Func, known.Args, ops, depth+1); len(unknowns(held)) <= mostHeld && countShapes(held) <= largestShape {
				shapes[i].closure, shapes[i].held = known.Func, held
			}
		}
	}
	return shapes
}

func unknowns(shapes []shape) (values []*core.Var) {
	for _, s := range shapes {
		if s.closure == nil {
			values = append(values, s.value)
		}
		values = append(values, unknowns(s.held)...)
	}
	return values
}

func countShapes(shapes []shape) int {
	count := len(shapes)
	for _, s := range shapes {
		count += countShapes(s.held)
	}
	return count
}

func describe(f *core.Func, shapes []shape) string {
	if f == nil {
		return "_"
	}
	words := []string{f.Name}
	for _, s := range shapes {
		words = append(words, describe(s.closure, s.held))
	}
	return "(" + strings.Join(words, " ") + ")"
}

func (s *specialiser) use(user *core.Func, use compose.Use, ops map[*core.Var]core.Op) {
	f := *use.Func
	shapes := s.shapes(f, *use.Args, ops, 0)
	args := unknowns(shapes)
	// A function that is left with no parameters would be a constant.
	if !slices.ContainsFunc(shapes, func(s shape) bool { return s.closure != nil }) || len(args) == 0 && len(shapes) == len(f.Params) {
		return
	}
	key := describe(f, shapes)
	if s.made[key] == nil {
		original, _ := compose.SplitVersion(f.Name)
		others := slices.DeleteFunc(slices.Clone(s.lineage[user]), func(name string) bool { return name == original })
		if len(s.lineage[user])-len(others) >= mostNested {
			return
		}
		//rule:false specialise closure-ring
		if !s.budget.AffordVersion(f) {
			return
		}
		s.made[key] = s.version(f, shapes)
		s.lineage[s.made[key]] = append([]string{original}, s.lineage[user][:min(len(s.lineage[user]), longestLineage-1)]...)
	}
	use.Redirect(s.made[key], args)
}

// version returns a copy of f that builds again the closures that it knows.
func (s *specialiser) version(f *core.Func, shapes []shape) *core.Func {
	version := s.versions.Add(f)
	compose.NewCopier(version).Func(f)
	params, result := version.Params, compose.ResultType(version)
	version.Params = nil
	var rebuild func(w compose.Writer, known shape, v *core.Var)
	rebuild = func(w compose.Writer, known shape, v *core.Var) {
		if known.closure == nil {
			version.Params = append(version.Params, v)
			return
		}
		held := make([]*core.Var, len(known.held))
		for i, param := range known.closure.Params[:len(held)] {
			held[i] = version.NewVar(param.Name, param.Type, f.Pos)
			rebuild(w, known.held[i], held[i])
		}
		w.Bind(v, &core.Partial{Func: known.closure, Type: known.closure.Type, Args: held})
	}
	compose.Prepend(version, func(w compose.Writer) {
		for i, known := range shapes {
			rebuild(w, known, params[i])
		}
	})
	version.Params = append(version.Params, params[len(shapes):]...)
	compose.Retype(version, result)
	callDirectly(version)
	s.findApplied(version)
	s.pending = append(s.pending, version)
	return version
}
