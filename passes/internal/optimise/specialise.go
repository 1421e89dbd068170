package optimise

import (
	"slices"
	"strings"

	"pawns/ir/core"
	"pawns/passes/internal/compose"
)

// Continuations can nest without end, so these bound the copying.
const (
	closureDepth     = 4 // of closures within closures that a version knows
	mostHeld         = 8 // values in one closure that become parameters
	mostNested       = 3 // versions of a function that lead to each other
	specialiseGrowth = 2 // times the size of the program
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
		applied: map[*core.Var]bool{}, budget: leastGrowth + specialiseGrowth*compose.Size(funcs...),
	}
	for _, f := range core.Each(funcs) {
		compose.Tidy(f)
	}
	for s.findApplied(funcs...) {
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
	lineage  map[*core.Func][]string // the originals of the versions that led to one
	applied  map[*core.Var]bool      // the variables that are applied, there or in a callee
	pending  []*core.Func
	budget   int
}

// findApplied reports whether it found more.
func (s *specialiser) findApplied(funcs ...*core.Func) bool {
	before := len(s.applied)
	for _, f := range slices.Backward(funcs) {
		compose.Ops(f, func(_ *core.Let, apply *core.Apply) { s.applied[apply.Fn] = true })
		compose.Uses(f, func(_ *core.Let, use compose.Use) {
			for i, arg := range *use.Args {
				if s.applied[(*use.Func).Params[i]] {
					s.applied[arg] = true
				}
			}
		})
	}
	return len(s.applied) > before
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
		if known, ok := ops[arg].(*core.Partial); ok && s.applied[f.Params[i]] && depth < closureDepth {
			if held := s.shapes(known.Func, known.Args, ops, depth+1); len(unknowns(held)) <= mostHeld {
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
		if s.budget <= 0 || len(s.lineage[user])-len(others) >= mostNested {
			return
		}
		s.made[key] = s.version(f, shapes)
		s.lineage[s.made[key]] = append(slices.Clone(s.lineage[user]), original)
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
	for s.findApplied(version) {
	}
	s.pending, s.budget = append(s.pending, version), s.budget-compose.Size(version)
	return version
}
