package main

import (
	"context"
	"errors"
	"fmt"
	"os/exec"
	"slices"
	"strings"

	"pawns/driver"
	"pawns/ir/core"
	"pawns/ir/interp"
	"pawns/ir/source"
	"pawns/passes/sharing"
)

// steps bounds a run, since some counter-examples never end.
const steps = 20_000

// perform says what comes of an experiment under each of its domains.
func (l lab) perform(ctx context.Context, e *experiment) (string, error) {
	if e.domains == nil {
		return l.performUnder(ctx, e, nil)
	}
	var outcomes []string
	names := map[string][]string{}
	for _, domain := range e.domains {
		outcome, err := l.performUnder(ctx, e, domain)
		if err != nil {
			return "", err
		}
		outcomes, names[outcome] = appendNew(outcomes, outcome), append(names[outcome], domain.Name())
	}
	for i, outcome := range outcomes {
		outcomes[i] = "*" + strings.Join(names[outcome], ", ") + "*: " + outcome
	}
	return strings.Join(outcomes, "<br>"), nil
}

func (l lab) performUnder(ctx context.Context, e *experiment, domain sharing.Domain) (string, error) {
	analysis := sharing.Config{Domain: domain, Without: e.without}
	compiler := driver.New(driver.Options{Level: 2, Analysis: analysis, CacheDir: l.cacheDir})
	switch e.verb {
	case "check":
		return eachFunction(compiler, e, functionVerdict)
	case "components":
		return eachFunction(compiler, e, components)
	case "aliases":
		return eachFunction(compiler, e, e.aliases)
	case "run":
		return watch(compiler, e)
	case "build":
		if !l.native {
			return "", errKept
		}
		return build(ctx, compiler, e)
	}
	return "", fmt.Errorf("%q is none of check, components, aliases, run and build", e.verb)
}

// eachFunction checks the program, and describes each function that the experiment names.
func eachFunction(compiler *driver.Compiler, e *experiment, describe func(*driver.Result, string) (string, error)) (string, error) {
	if e.functions == nil {
		return "", fmt.Errorf("%s needs the name of a function", e.verb)
	}
	result, err := compiler.Check(e.file)
	if err != nil && (err != driver.ErrRejected || result.Unit.Core == nil) {
		return "", fmt.Errorf("%w: %v", err, result.Diagnostics)
	}
	var descriptions []string
	for _, name := range e.functions {
		description, err := describe(result, name)
		if err != nil {
			return "", err
		}
		if len(e.functions) > 1 {
			description = "`" + name + "` " + description
		}
		descriptions = append(descriptions, description)
	}
	return strings.Join(descriptions, "; "), nil
}

// analysed returns the Core of a function of the program.
func analysed(result *driver.Result, name string) (*core.Func, error) {
	for _, f := range result.Unit.Core.Funcs {
		if f.Source == name && f.Body != nil && !f.Pos.IsBundled() {
			return f, nil
		}
	}
	return nil, fmt.Errorf("no function %s reached the analysis", name)
}

func functionVerdict(result *driver.Result, name string) (string, error) {
	own := slices.DeleteFunc(slices.Clone(result.Diagnostics), func(d *source.Diagnostic) bool { return d.Function != name })
	if _, err := analysed(result, name); err != nil && len(own) == 0 {
		return "", err
	}
	return verdict(own), nil
}

func verdict(diagnostics []*source.Diagnostic) string {
	var errs, warnings []string
	for _, d := range diagnostics {
		if d.Code.IsWarning() {
			warnings = appendNew(warnings, string(d.Code))
		} else {
			errs = appendNew(errs, string(d.Code))
		}
	}
	switch {
	case errs != nil:
		return "rejected (" + strings.Join(errs, ", ") + ")"
	case warnings != nil:
		return "accepted with a warning (" + strings.Join(warnings, ", ") + ")"
	}
	return "accepted"
}

// components lists those of the type of a function's first parameter.
func components(result *driver.Result, name string) (string, error) {
	f, err := analysed(result, name)
	if err != nil {
		return "", err
	}
	if len(f.Params) == 0 {
		return "", fmt.Errorf("%s has no parameter", f.Source)
	}
	names := result.Unit.Sharing().Layout(f.Params[0].Type).Components()
	return fmt.Sprintf("%d: `[%s]`", len(names), strings.Join(names, "] [")), nil
}

// aliases gives the alias set among named variables, just after e.variable is bound.
func (e *experiment) aliases(result *driver.Result, name string) (string, error) {
	f, err := analysed(result, name)
	if err != nil {
		return "", err
	}
	binds := func(v *core.Var) bool { return v.Name == e.variable && v.Name != "" }
	var found []*sharing.Set
	for point, set := range result.Unit.Sharing().Sets(f) {
		if point.After != nil && slices.ContainsFunc(core.Bound(point.After), binds) {
			found = append(found, set)
		}
	}
	if len(found) != 1 {
		return "", fmt.Errorf("one statement of %s must bind the variable after \"at\", but %d do", f.Source, len(found))
	}
	var groups []string
	for _, group := range found[0].Groups() {
		var places []string
		for _, place := range group {
			if place.Var == nil || place.Var.Name != "" {
				places = append(places, place.String())
			}
		}
		if places != nil {
			groups = appendNew(groups, "{"+strings.Join(places, ", ")+"}")
		}
	}
	if groups == nil {
		return "no pairs", nil
	}
	return "`" + strings.Join(groups, " ") + "`", nil
}

// watch does as `pawnsc run --watch --despite-errors`.
func watch(compiler *driver.Compiler, e *experiment) (string, error) {
	var output strings.Builder
	watched, err := compiler.Watch(e.file, driver.WatchOptions{
		Run:           interp.Options{Stdout: &output, Args: e.arguments, Steps: steps},
		DespiteErrors: true,
	})
	parts := []string{verdict(watched.Diagnostics)}
	if err == driver.ErrRejected && !watched.Accepted {
		return parts[0] + "; cannot run", nil
	} else if err != nil {
		return "", errors.Join(err, fmt.Errorf("%v", watched.Diagnostics))
	}
	if output.Len() > 0 {
		parts = append(parts, prints(output.String()))
	}
	if !watched.Finished {
		parts = append(parts, "does not finish")
	} else if watched.Status != 0 {
		parts = append(parts, fmt.Sprint("exits with status ", watched.Status))
	}
	var faults []string
	for _, fault := range watched.Faults {
		faults = appendNew(faults, fmt.Sprintf("%s in `%s`", fault.Kind, fault.Function))
	}
	if watched.Exhausted {
		parts = append(parts, "is not watched to its end")
	}
	if faults == nil {
		faults = []string{"no fault"}
	}
	return strings.Join(parts, "; ") + "; the oracle sees " + strings.Join(faults, ", "), nil
}

// build runs the program as native code, which the oracle cannot watch.
func build(ctx context.Context, compiler *driver.Compiler, e *experiment) (string, error) {
	result, err := compiler.Build(ctx, e.file)
	if err == driver.ErrRejected {
		return verdict(result.Diagnostics), nil
	} else if err != nil {
		return "", err
	}
	output, err := exec.CommandContext(ctx, result.Executable, e.arguments...).Output()
	return verdict(result.Diagnostics) + "; " + prints(string(output)), err
}

func prints(output string) string {
	return "prints `" + strings.ReplaceAll(strings.TrimSpace(output), "\n", "` `") + "`"
}

func appendNew(list []string, item string) []string {
	if slices.Contains(list, item) {
		return list
	}
	return append(list, item)
}
