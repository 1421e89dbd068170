package testsuite

import (
	"maps"
	"regexp"
	"slices"
	"testing"

	"pawns/passes/sharing"
)

// weakenedTypes lists ways to get wrong the rules for arrows, instances and the types of cells.
var weakenedTypes = []string{
	"a closure holds what its arrow says",
	"code runs only at the last argument",
	"a stage may get a state variable",
	"a function may do what any origin allows",
	"no instance merges parts",
	"every function is parametric",
	"two views of a cell may be returned",
	"a cast shows nothing that a closure hides",
	"a type may be fixed after its variable has changed",
	"data may be updated at wider arrows",
	"a function that looks pure is not analysed",
	"the world may be started again",
	"a type is known by its text",
}

// Each of those rules is needed for a program in check/holes.
func TestWeakenedTypesAdmitAHole(t *testing.T) {
	binary := needWeakened(t)
	for _, name := range weakenedTypes {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			output, _ := binary.Command(t.Context(), name, "-test.run=^TestOracleShowsTheHoles$").CombinedOutput()
			if !regexp.MustCompile("accepted: true|an ill-typed program ran").Match(output) {
				t.Errorf("every hole is still rejected:\n%s", output)
			}
		})
	}
}

// The search finds a faulty program by itself. It starts where a search from seed 0 ended.
func TestWeakenedTypesAreCaught(t *testing.T) {
	from := map[string]int{
		"a closure holds what its arrow says":                1967,
		"code runs only at the last argument":                496,
		"a function may do what any origin allows":           2471,
		"no instance merges parts":                           508,
		"two views of a cell may be returned":                91,
		"a cast shows nothing that a closure hides":          17,
		"a type may be fixed after its variable has changed": 14340,
		"data may be updated at wider arrows":                11269,
		"a function that looks pure is not analysed":         67,
		"a type is known by its text":                        1640,
	}
	eachWeakened(t, slices.Sorted(maps.Keys(from)), from, "TestWholeLanguage", `fault\[[a-z-]+\]`, func(seed int) error {
		tr, _ := wholeLanguage().try(sharing.Config{}, seed)
		return tr.fault
	})
}
