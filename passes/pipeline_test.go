package passes

import (
	"regexp"
	"slices"
	"testing"
)

func TestNeighbouringLanguagesMeet(t *testing.T) {
	for _, backend := range []Backend{BackendC, BackendLLVM} {
		checkLanguagesMeet(t, slices.DeleteFunc(Pipeline(), func(pass Pass) bool { return !pass.Serves(backend) }))
	}
}

func checkLanguagesMeet(t *testing.T, route []Pass) {
	previous := Language{Name: string(Text), Family: Text}
	for _, pass := range route {
		if pass.In.Name != previous.Name || pass.In.Family != previous.Family {
			t.Errorf("%s takes %s, and is given %s", pass.Name, pass.In.Name, previous.Name)
		}
		if pass.Optional && pass.In.Family != pass.Out.Family {
			t.Errorf("%s is optional, and changes the family", pass.Name)
		}
		previous = pass.Out
	}
	if previous.Family != Target {
		t.Errorf("the pipeline ends in %s", previous.Name)
	}
}

func TestPassesFollowWhatTheyNeed(t *testing.T) {
	stages := []Stage{Read, Desugar, Type, Analyse, Optimise, Close, Lower, Emit}
	earlier := map[string]bool{}
	for _, pass := range Pipeline() {
		for _, need := range pass.After {
			if !earlier[need.Pass] || need.Because == "" {
				t.Errorf("%s must follow %s, with a reason: %q", pass.Name, need.Pass, need.Because)
			}
		}
		at := slices.Index(stages, pass.Stage)
		if at < 0 {
			t.Fatalf("%s is in the stage %q, which is over or unknown", pass.Name, pass.Stage)
		}
		stages, earlier[pass.Name] = stages[at:], true
	}
}

func TestRowsAreComplete(t *testing.T) {
	name := regexp.MustCompile(`^[a-z]+(-[a-z]+)*$`)
	seen := map[string]bool{}
	for _, pass := range Pipeline() {
		if seen[pass.Name] || !name.MatchString(pass.Name) {
			t.Errorf("the name %q is taken or malformed", pass.Name)
		}
		seen[pass.Name] = true
		if pass.Purpose == "" || pass.Run == nil {
			t.Errorf("%s lacks a purpose or a Run", pass.Name)
		}
		if pass.Level > 0 && !pass.Optional {
			t.Errorf("%s is required, and does not run at -O0", pass.Name)
		}
	}
}
