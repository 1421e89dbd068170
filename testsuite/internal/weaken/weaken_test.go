package weaken

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func module(t *testing.T, files map[string]string) string {
	root := t.TempDir()
	files["go.mod"] = "module example\n\ngo 1.26\n"
	for name, text := range files {
		path := filepath.Join(root, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return root
}

const rules = `package example

import "example/inner"

func Letters() (s string) {
	for range 3 {
		//rule:skip statement
		s += "a"
	}
	//rule:false if
	// A comment may come between.
	if s += "b"; s != "" {
		s += "c"
	}
	switch {
	//rule:true case
	case s == "":
		s += "D"
	}
	//rule:nil both
	e := "e"
	//rule:skip outer
	//rule:nil inner
	s = s + e
	if inner.Holds() {
		s += "f"
	}
	return s
}
`

func TestEachKindWeakens(t *testing.T) {
	root := module(t, map[string]string{
		"rules.go":       rules,
		"inner/inner.go": "package inner\nfunc Holds() bool {\n//rule:false both\nreturn true\n}\n",
		"rules_test.go":  "package example\nimport \"testing\"\nfunc TestMain(*testing.M) { print(Letters()) }\n",
	})
	binary, err := Build(t.Context(), root, ".", t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		name string
		env  []string
		want string
	}{
		{"", nil, "aaabcef"},
		{"statement", nil, "bcef"},
		{"statement", []string{AtMost(2)}, "abcef"},
		{"if", nil, "aaabef"},
		{"case", nil, "aaabcDef"},
		{"both", nil, "aaabc"},
		{"outer", nil, "aaabcf"},
		{"inner", nil, "f"},
	} {
		command := binary.Command(t.Context(), c.name)
		command.Env = append(command.Env, c.env...)
		if got, err := command.CombinedOutput(); err != nil || string(got) != c.want {
			t.Errorf("%q %v: got %q and %v, want %q", c.name, c.env, got, err, c.want)
		}
	}
	if text, _ := os.ReadFile(filepath.Join(root, "rules.go")); string(text) != rules {
		t.Errorf("the source has changed:\n%s", text)
	}
}

func TestCheckComparesNames(t *testing.T) {
	const stray = "package a\nfunc f() {\n//rule:skip stray\nf()\n}\n"
	root := module(t, map[string]string{
		"a/b/c.go":  "package b\nconst s = `\n//rule:skip quoted\n`\nfunc f() {\n//rule:skip a rule\nf()\n}\n",
		"a_test.go": stray, "testdata/a.go": stray, ".hidden/a.go": stray,
	})
	if err := Check(root, []string{"a rule"}); err != nil {
		t.Error(err)
	}
	want := filepath.Join(root, "a/b/c.go") + `:6:1: no test lists "a rule"` + "\n" + `no directive is named "another"`
	if err := Check(root, []string{"another"}); err == nil || err.Error() != want {
		t.Errorf("got %v, want %s", err, want)
	}
}

func TestMisplacedDirectivesAreErrors(t *testing.T) {
	for body, want := range map[string]string{
		"//rule:drop x\nf()":                     "a.go:3:1: \"drop\" is not a kind",
		"//rule:skip\nf()":                       "no name",
		"//rule:skip x\n\nf()":                   "just above a statement",
		"f() //rule:skip x\nf()":                 "a line of its own",
		"f(\n//rule:skip x\nfunc() { f() })":     "just above a statement",
		"//rule:skip x\na := 1":                  "cannot be skipped",
		"switch {\n//rule:skip x\ncase a:\n}":    "cannot be skipped",
		"switch a {\n//rule:false x\ncase b:\n}": "with no tag",
		"//rule:true x\nf()":                     "one value",
		"//rule:true x\na, b := f()":             "one value",
		"//rule:nil x\nreturn a, b":              "one value",
	} {
		if _, err := parse("a.go", "package a\nfunc f() {\n"+body+"\n}\n"); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", body, err, want)
		}
	}
}
