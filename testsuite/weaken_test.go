package testsuite

import (
	"context"
	"fmt"
	"maps"
	"os"
	"regexp"
	"slices"
	"strconv"
	"sync"
	"testing"
	"time"

	"pawns/passes/sharing"
	"pawns/testsuite/internal/generate"
	"pawns/testsuite/internal/weaken"
)

// weakenedSharing lists ways to get the sharing analysis wrong.
var weakenedSharing = []string{
	"a copy shares nothing",
	"a constructor holds nothing",
	"a field shares nothing",
	"a ref pattern points at a cell of its own",
	"a join keeps its first branch",
	"an assignment links nothing",
	"a closure holds nothing",
	"a call updates nothing",
	"a call adds no sharing",
	"a call extends no alias of its argument",
	"any sharing meets a precondition",
	"any sharing meets a postcondition",
	"no result shares within itself",
	"a narrowed mark covers everything",
	"an abstract value may be updated",
	"every parameter is mutable",
	"any function fits an arrow",
	"a state variable may be passed on",
	"a missing mark is not reported",
	"a variable dies at its first use",
}

// This builds nothing, so it is the test to run after moving code that has a //rule: comment.
func TestWeakeningsAreListed(t *testing.T) {
	listed := slices.Concat(weakenedSharing, weakenedOwnership, weakenedEscape, weakenedRareEscape, weakenedSpace, weakenedPointsTo, weakenedTypes)
	listed = slices.AppendSeq(listed, maps.Keys(weakenedBudgets))
	for _, names := range weakenedRareReuse {
		listed = append(listed, names...)
	}
	for _, fault := range plantedFaults {
		listed = append(listed, fault.name)
	}
	if err := weaken.Check("..", listed); err != nil {
		t.Error(err)
	}
}

// weakenedBinary has every weakening, so that the tests share one build.
var weakenedBinary = sync.OnceValues(func() (weaken.Binary, error) {
	scratch, err := os.MkdirTemp(os.Getenv("PAWNSC_CACHE"), "weakened") // TestMain removes it.
	if err != nil {
		return "", err
	}
	return weaken.Build(context.Background(), "..", "./testsuite", scratch)
})

func needWeakened(t *testing.T) weaken.Binary {
	notWhenShort(t)
	needTool(t, "go")
	binary, err := weakenedBinary()
	if err != nil {
		t.Fatal(err)
	}
	return binary
}

// eachWeakened runs a test of generated programs with each weakening on. It must report a fault
// that matches symptom, in a program for which unweakened finds none. The search starts at
// the seed that from has for its name: the one where a long search last ended. Any seeds would do.
func eachWeakened(t *testing.T, names []string, from map[string]int, test, symptom string, unweakened func(seed int) error) {
	binary := needWeakened(t)
	caught := regexp.MustCompile(`seed (\d+): .*(` + symptom + `)`)
	crashed := regexp.MustCompile(`seed (\d+): internal error`) // That a weakened pass can crash says nothing of the judge.
	for _, name := range names {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			ctx, cancel := context.WithTimeout(t.Context(), 2*time.Minute)
			defer cancel()
			var find [][]byte
			for first, end := from[name], from[name]+6**programCount; ; {
				output, _ := binary.Command(ctx, name, "-test.run=^"+test+"$", "-test.cpu=1",
					fmt.Sprint("-seed=", first), fmt.Sprint("-programs=", end-first), "-finds=1", "-shrink=false").CombinedOutput()
				if find = caught.FindSubmatch(output); find != nil {
					break
				}
				crash := crashed.FindSubmatch(output)
				if crash == nil {
					t.Fatalf("%s noticed nothing:\n%s", test, output)
				}
				first, _ = strconv.Atoi(string(crash[1]))
				first++
			}
			seed, _ := strconv.Atoi(string(find[1]))
			if fault := unweakened(seed); fault != nil {
				t.Fatalf("seed %d is faulty with no rule weakened: %v", seed, fault)
			}
			t.Logf("seed %d: %s", seed, find[2])
		})
	}
}

// With any one rule of the analysis weakened, the oracle faults a generated program.
func TestWeakenedSharingIsCaught(t *testing.T) {
	from := map[string]int{
		"a state variable may be passed on": 380, "no result shares within itself": 379, "any function fits an arrow": 360,
		"a narrowed mark covers everything": 341, "an abstract value may be updated": 123, "any sharing meets a precondition": 105,
	}
	eachWeakened(t, weakenedSharing, from, "TestGenerated", `fault\[[a-z-]+\]`, func(seed int) error {
		return try(sharing.Config{}, programsOf(generate.Aliasing()).Example(seed)).fault
	})
}
