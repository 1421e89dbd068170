package main

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/pflag"

	"pawns/driver/internal/suggest"
	"pawns/ir/limits"
	"pawns/passes/sharing"
)

// declareAnalysis declares the flags that choose how precise the sharing analysis is.
func declareAnalysis(set *pflag.FlagSet, in *invocation) {
	config := &in.options.Analysis
	set.Func("domain", "the sharing `DOMAIN`: types, folded, paths (the default) or unfolded", func(name string) (err error) {
		config.Domain, err = domainNamed(name)
		return err
	})
	declareRefinements(set, in)
	declareComponentLimit(set, &config.MaxComponents)
}

func declareComponentLimit(set *pflag.FlagSet, limit *int) {
	usage := fmt.Sprintf("leave a type with over `N` components to a coarser domain (default %d)", sharing.DefaultMaxComponents)
	set.Func("max-components", usage, func(text string) (err error) {
		if *limit, err = strconv.Atoi(text); err != nil || *limit < 1 || *limit > limits.Components {
			return fmt.Errorf("it must be a number from 1 to %d", limits.Components)
		}
		return nil
	})
}

func declareRefinements(set *pflag.FlagSet, in *invocation) {
	config := &in.options.Analysis
	const usage = "analyse without these `RULES`: strong-update, narrowing, self-aliases, liveness"
	set.Func("disable-refinement", usage, func(names string) error {
		for name := range strings.SplitSeq(names, ",") {
			r, err := refinementNamed(name)
			if err != nil {
				return err
			}
			config.Without = append(config.Without, r)
		}
		return nil
	})
}

func domainNamed(name string) (sharing.Domain, error) {
	return choose("domains", name, sharing.Domains(), sharing.Domain.Name)
}

func refinementNamed(name string) (sharing.Refinement, error) {
	return oneOf("refinements", name, sharing.Refinements()...)
}

// choose returns the choice that has a name, or an error that lists them all.
func choose[T any](plural, name string, choices []T, nameOf func(T) string) (chosen T, err error) {
	var names []string
	for _, choice := range choices {
		names = append(names, nameOf(choice))
	}
	if i := slices.Index(names, name); i >= 0 {
		return choices[i], nil
	}
	return chosen, noneOf(plural, name, names...)
}

// noneOf returns the error for a value that is not among the choices.
func noneOf[T ~string](plural string, typed T, choices ...T) error {
	var names []string
	for _, choice := range choices {
		names = append(names, string(choice))
	}
	return fmt.Errorf("the %s are %s%s", plural, strings.Join(names, ", "), suggest.Hint(string(typed), names))
}
