package testsuite

import (
	"context"
	"fmt"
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
func weakenedSharing() []weaken.Patch {
	const (
		assign       = "passes/internal/alias/assign.go"
		body         = "passes/internal/alias/body.go"
		call         = "passes/internal/alias/call.go"
		interpret    = "passes/internal/alias/interpret.go"
		precondition = "passes/internal/alias/precondition.go"
		updates      = "passes/internal/analyse/check_updates.go"
		liveness     = "passes/analysis/deaths.go"
	)
	return []weaken.Patch{
		weaken.Skip("a copy shares nothing", interpret, "fr.copy(st, to.value, whole, from.value, whole)"),
		weaken.Skip("a constructor holds nothing", interpret, "fr.copy(st, holder.value, cell, fr.binding(x).value, whole)"),
		weaken.Skip("a field shares nothing", interpret, "fr.copy(st, to.value, whole, from.value, cell)"),
		weaken.Skip("a ref pattern points at a cell of its own", interpret, "st.inherit(to.base+target, from.base+cell)"),
		weaken.Skip("a join keeps its first branch", interpret, "arrived.state.addAll(st.matrix)"),
		weaken.Skip("an assignment links nothing", assign, "st.link(gains[c], targets[c])"),
		weaken.Skip("a closure holds nothing", "passes/internal/alias/closure.go", "fr.hold(st, closure, position, fr.binding(arg).value)"),
		weaken.Skip("a call updates nothing", call, "fr.recordUpdate(st, n, c, written)"),
		weaken.Skip("a call adds no sharing", call, "site.addPostcondition(excess)"),
		{Name: "a call extends no alias of its argument", File: call,
			Old: "add(u-component+p.b, owner.base+p.a)", New: "if !$weak || node == cs.nodes[u] { $old }"},
		weaken.Skip("any sharing meets a precondition", precondition, "cs.report(p.a, p.b, false)"),
		weaken.Skip("any sharing meets a postcondition", body, "fr.found.Postconditions = addExcess(fr.found.Postconditions, e)"),
		weaken.Never("no result shares within itself", body, "fr.tight != nil && !fr.tight.post.has(u, v)"),
		weaken.Always("a narrowed mark covers everything", assign, "m.Spec == nil"),
		weaken.Never("an abstract value may be updated", assign, "st.has(node, abstractNode)"),
		weaken.Never("every parameter is mutable", assign, "!fr.mayChange(node)"),
		weaken.Skip("any function fits an arrow", "passes/internal/alias/arrows.go", "m.Reason = m.Inner.reason()"),
		weaken.Skip("a state variable may be passed on", call, "site.checkEscapes(s)"),
		weaken.Skip("a missing mark is not reported", updates, "r.reportUnmarked(first, unmarked, writes(updates))"),
		weaken.Always("a variable dies at its first use", liveness, "!live.Has(v)"),
	}
}

// weakenedBinary has every patch, so that the tests share one build.
var weakenedBinary = sync.OnceValues(func() (weaken.Binary, error) {
	scratch, err := os.MkdirTemp(os.Getenv("PAWNSC_CACHE"), "weakened") // TestMain removes it.
	if err != nil {
		return "", err
	}
	edges, collector := weakenedRareReuse()
	patches := slices.Concat(weakenedSharing(), weakenedOwnership(), weakenedEscape(), weakenedRareEscape(), weakenedCode(),
		weakenedBudgets(), weakenedSpace(), edges, collector)
	return weaken.Build(context.Background(), "..", "./testsuite", scratch, patches)
})

func needWeakened(t *testing.T) weaken.Binary {
	if testing.Short() {
		t.Skip("it builds the compiler again")
	}
	needTool(t, "go")
	binary, err := weakenedBinary()
	if err != nil {
		t.Fatal(err)
	}
	return binary
}

// eachWeakened runs a test of generated programs with each patch on. It must report a fault
// that matches symptom, in a program for which unweakened finds none. The search starts at
// the seed that from has for the patch.
func eachWeakened(t *testing.T, patches []weaken.Patch, from map[string]int, test, symptom string, unweakened func(seed int) error) {
	binary := needWeakened(t)
	caught := regexp.MustCompile(`seed (\d+): .*(` + symptom + `)`)
	for _, patch := range patches {
		t.Run(patch.Name, func(t *testing.T) {
			t.Parallel()
			ctx, cancel := context.WithTimeout(t.Context(), 2*time.Minute)
			defer cancel()
			command := binary.Command(ctx, patch.Name, "-test.run=^"+test+"$", "-test.cpu=1",
				fmt.Sprint("-seed=", from[patch.Name]), fmt.Sprint("-programs=", 6**programCount), "-finds=1", "-shrink=false")
			command.Env = append(command.Env, "GOGC=800")
			output, _ := command.CombinedOutput()
			find := caught.FindSubmatch(output)
			if find == nil {
				t.Fatalf("%s noticed nothing:\n%s", test, output)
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
	eachWeakened(t, weakenedSharing(), nil, "TestGenerated", `fault\[[a-z-]+\]`, func(seed int) error {
		return try(sharing.Config{}, generate.Programs(generate.Aliasing()).Example(seed)).fault
	})
}
