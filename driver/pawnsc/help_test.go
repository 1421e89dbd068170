package main

import (
	"strings"
	"testing"

	"github.com/spf13/pflag"
)

func TestEveryCommandHasExamplesThatParse(t *testing.T) {
	for _, cmd := range append(commands(), bareCommand()) {
		if len(examplesOf(cmd.name)) == 0 {
			t.Errorf("%q has no example", cmd.name)
		}
		for _, e := range examplesOf(cmd.name) {
			if _, _, err := parseCommandLine(strings.Fields(e.line)); err != nil {
				t.Errorf("%s: %v", e.line, err)
			}
		}
		flagSet(cmd.flags, &invocation{}).VisitAll(func(flag *pflag.Flag) {
			if usage := flagUsage(flag); strings.Contains(usage, "true|false") || strings.Count(usage, "default") > 1 {
				t.Errorf("%q has the flag %s", cmd.name, usage)
			}
		})
	}
}

func TestSlipsGetTheNearestName(t *testing.T) {
	for line, want := range map[string]string{
		"--backend=lvm a.pawns":                            "did you mean llvm?",
		"--gc=bohem a.pawns":                               "did you mean boehm?",
		"--syntax=clasic a.pawns":                          "did you mean classic?",
		"--domain=path a.pawns":                            "did you mean paths?",
		"--disable-refinement=livenes a.pawns":             "did you mean liveness?",
		"--dump-format=jsno a.pawns":                       "did you mean json?",
		"-optimize=1 a.pawns":                              "did you mean --optimise?",
		"-hlep":                                            "did you mean --help?",
		"check --diff a.pawns":                             "--diff is a flag of fix",
		"check -o x a.pawns":                               "-o is a flag of build",
		"–dump-after=sharing a.pawns":                      "U+2013 EN DASH",
		"explain mising-bang":                              "did you mean missing-bang?",
		"help chekc":                                       "did you mean check?",
		"bench --backend=lvm":                              "did you mean llvm?",
		"precision --domain=fold a.pawns":                  "did you mean folded?",
		"check ../../testsuite/examples/tre.pawns":         "did you mean ../../testsuite/examples/tree.pawns?",
		"--emit=heder ../../testsuite/examples/tree.pawns": "did you mean header?",
	} {
		if err := dispatch(strings.Fields(line)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", line, err, want)
		}
	}
}
