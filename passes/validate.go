package passes

import (
	"fmt"
	"slices"
)

// Validate says what is wrong with the route through a pipeline to a back end, naming the pass.
// Each row must take the language that it is given, and must follow the passes of its After. One of
// those may be missing if the standard pipeline can do without it. A row may leave its languages
// blank, and a language that the standard pipeline lacks is known only by its family.
func Validate(pipeline []Pass, backend Backend) error {
	route := slices.DeleteFunc(slices.Clone(pipeline), func(p Pass) bool { return !p.Serves(backend) })
	var previous Pass // the last that states its output
	for i, pass := range route {
		if pass.Run == nil {
			return fmt.Errorf("the pass %s has no Run", pass.Name)
		}
		for _, need := range pass.After {
			switch at := slices.IndexFunc(route, named(need.Pass)); {
			case at >= i:
				return fmt.Errorf("the pass %s must follow %s: %s", pass.Name, need.Pass, need.Because)
			// A pipeline that starts in the middle is given a program that has had the earlier passes.
			case at < 0 && route[0].In.Family == Text && !isDispensable(need.Pass):
				return fmt.Errorf("the pass %s must follow %s, which is not in the pipeline: %s", pass.Name, need.Pass, need.Because)
			}
		}
		if !meet(previous.Out, pass.In) {
			return fmt.Errorf("the pass %s takes %s, but %s before it gives %s", pass.Name, pass.In.Name, previous.Name, previous.Out.Name)
		}
		if pass.Out.Family != "" {
			previous = pass
		}
	}
	return nil
}

func named(name string) func(Pass) bool { return func(p Pass) bool { return p.Name == name } }

// isDispensable holds of an optional row, and of one that only computes what its readers can ask for.
func isDispensable(name string) bool {
	return slices.ContainsFunc(Pipeline(), func(p Pass) bool { return p.Name == name && (p.Optional || p.ChangesNothing()) })
}

func meet(given, taken Language) bool {
	isStandard := func(l Language) bool {
		return slices.ContainsFunc(Pipeline(), func(p Pass) bool { return p.Out.Name == l.Name })
	}
	if given.Family == "" || taken.Family == "" {
		return true
	}
	return given.Family == taken.Family && (given.Name == taken.Name || !isStandard(given) || !isStandard(taken))
}
