package toolchain

import (
	"os"
	"os/exec"
	"slices"
	"testing"
)

func TestIdentityFollowsTheRealTool(t *testing.T) {
	for _, tool := range []string{"gcc", "clang"} {
		if _, err := exec.LookPath(tool); err != nil && os.Getenv("CI") != "true" {
			t.Skip(err)
		}
	}
	const (
		shell  = "#!/bin/sh\n"
		chosen = shell + `exec $(cat choice) "$@"`
	)
	type files map[string]string
	for _, test := range []struct {
		name, command string // with no command, the tools are ./opt and ./llc
		flags         []string
		before, after files
	}{
		{"another compiler", "./cc", nil, files{"cc": chosen, "choice": "gcc"}, files{"choice": "clang"}},
		{"other flags for gcc", "./cc", nil, files{"cc": chosen, "choice": "gcc -DA"}, files{"choice": "gcc -DB"}},
		{"other flags for clang", "./clang", nil, files{"clang": chosen, "choice": "clang -DA"}, files{"choice": "clang -DB"}},
		{"a script as an argument", "sh cc", nil, files{"cc": `gcc "$@"`}, files{"cc": `gcc "$@" -lm`}},
		{"a script behind a script", "./cc", nil,
			files{"cc": shell + `exec "$(dirname "$0")/inner" "$@"`, "inner": shell + `gcc "$@"`}, files{"inner": shell + `gcc "$@" -lm`}},
		{"the program that the compiler runs", "./cc", nil,
			files{"cc": chosen, "choice": "sh driver", "driver": `echo " $PWD/cc1 -quiet"`, "cc1": "old"}, files{"cc1": "newer"}},
		{"an included file", "gcc", []string{"-include", "a.h"}, files{"a.h": "#define A"}, files{"a.h": "#define B"}},
		{"a file of flags", "gcc", []string{"@flags"}, files{"flags": "-DA"}, files{"flags": "-DB"}},
		{"another opt", "", nil, files{"opt": chosen, "llc": shell, "choice": "echo 14"}, files{"choice": "echo 15"}},
		{"another llc", "", nil, files{"opt": shell, "llc": chosen, "choice": "echo 14"}, files{"choice": "echo 15"}},
	} {
		t.Run(test.name, func(t *testing.T) {
			t.Chdir(t.TempDir())
			identityWith := func(changed files) []string {
				for name, text := range changed {
					if err := os.WriteFile(name, []byte(text), 0o777); err != nil {
						t.Fatal(err)
					}
				}
				return identityOf(t, test.command, test.flags)
			}
			first, again, changed := identityWith(test.before), identityWith(nil), identityWith(test.after)
			if !slices.Equal(first, again) || slices.Equal(first, changed) {
				t.Errorf("at first %q\nthen %q\nand after the change %q", first, again, changed)
			}
		})
	}
	t.Run("but not the working folder", func(t *testing.T) {
		first := identityOf(t, "env clang", nil)
		t.Chdir(t.TempDir())
		if second := identityOf(t, "env clang", nil); !slices.Equal(first, second) {
			t.Errorf("at first %q\nthen %q", first, second)
		}
	})
}

func identityOf(t *testing.T, command string, flags []string) []string {
	t.Helper()
	identify := llvmAmong("./", "").identity
	if command != "" {
		cc, err := Find(command, flags)
		if err != nil {
			t.Fatal(err)
		}
		identify = cc.identity
	}
	identity, err := identify(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return identity
}
