package testsuite

import (
	"os/exec"
	"regexp"
	"strings"
	"testing"

	"github.com/sebdah/goldie/v2"
)

// testExplanations checks the two examples on the page of every code. What pawnsc
// says of the wrong one is a golden file.
func testExplanations(t *testing.T, pawnsc string) {
	codes := regexp.MustCompile(`Code = "(.*)"`).FindAllStringSubmatch(readProgram(t, "../ir/source/diagnostic.go").Text, -1)
	if list, _ := exec.Command(pawnsc, "explain").Output(); len(codes) == 0 || strings.Count(string(list), "\n") != len(codes) {
		t.Errorf("there are %d codes, but explain lists:\n%s", len(codes), list)
	}
	check := func(example string) string {
		cmd := exec.Command(pawnsc, "check", "-")
		cmd.Stdin = strings.NewReader(strings.ReplaceAll(example, "\n    ", "\n")[1:])
		said, _ := cmd.CombinedOutput()
		return string(said)
	}
	for _, match := range codes {
		t.Run(match[1], func(t *testing.T) {
			page, err := exec.Command(pawnsc, "explain", match[1]).Output()
			examples := regexp.MustCompile(`(?s)\nWrong:\n(.*)\nRepaired, .*?:\n(\n.*)`).FindStringSubmatch(string(page))
			if err != nil || examples == nil {
				t.Fatalf("%v: %s", err, page)
			}
			said := check(examples[1])
			if strings.Count(said, "]: ") != 1 || !strings.Contains(said, "["+match[1]+"]: ") {
				t.Errorf("the wrong example should get just this code:\n%s", said)
			}
			goldie.New(t, goldie.WithFixtureDir("diagnostics/codes")).Assert(t, match[1], []byte(said))
			if said := check(examples[2]); said != "" {
				t.Errorf("the repaired example gets:\n%s", said)
			}
		})
	}
}
