package manual

import (
	"errors"
	"strings"
	"testing"
)

// testHarness shows that each kind of untruth in a page is caught. ~~~ is a fence too.
func testHarness(t *testing.T, c *checkout) {
	for markdown, want := range map[string]string{
		"~~~\nanything\n~~~": "nothing tests this block",
		"    indented":       "nothing tests this block",
		"<!-- fiel: a.pawns -->\n~~~haskell\na = 1\n~~~":         "no marker",
		"~~~haskell\na = b\n~~~":                                 "gets [undefined], want []",
		"<!-- reports: type -->\n~~~haskell\na = 1\n~~~":         "gets [], want [type]",
		"<!-- context:\nf x =\n  ...\n-->\n~~~haskell\ny\n~~~":   "gets [undefined]",
		"<!-- excerpt: tree.pawns -->\n~~~haskell\na = 1\n~~~":   "not a part of",
		"<!-- listing: tree.pawns -->\n~~~haskell\na = 1\n~~~":   "should show",
		"<!-- output: echo 1; echo 2 -->\n~~~\n...\n1\n~~~":      "should show",
		"<!-- tested by: TestAbsent -->\n~~~lua\nreturn\n~~~":    "no file has a test",
		"<!-- hidden run: false -->":                             "status 1, want 0",
		"~~~sh\npawnsc version\npawnsc check absent.pawns\n~~~":  "status 2, want 0",
		"~~~sh\npawnsc bench no-such-program\n~~~":               "status 2, want 0",
		"~~~console\n$ echo 1\n1\n$ echo 2\n3\n~~~":              "should show",
		"~~~sh\nGOGC=1 go test ./testsuite -run 'Run|Nope'\n~~~": "no test matches Nope",
		"`go test ./testsuite -nope`":                            "no flag -nope",
		"`go test ./nope`":                                       "has no tests",
		"`pawnsc nope`":                                          "no command nope",
		"`pawnsc check --peers`":                                 "no flag --peers",
		"`TestNope`":                                             "no test matches",
		"`driver/nope.go`":                                       "there is no driver/nope.go",
	} {
		s, p := newShell(t, c), parsePage("wrong.md", []byte(markdown+"\n"))
		var err error
		for _, step := range p.steps {
			err = errors.Join(err, s.testStep(p, step))
		}
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s\ngives %v, want %q", markdown, err, want)
		}
	}
}
