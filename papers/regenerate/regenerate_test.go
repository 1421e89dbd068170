package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

func TestTablesAreTrue(t *testing.T) {
	if testing.Short() {
		t.Skip("it repeats every experiment")
	}
	_, noCompiler := exec.LookPath("gcc")
	l := lab{folder: "..", native: noCompiler == nil || os.Getenv("CI") == "true", cacheDir: t.TempDir()}
	pages, err := l.pages(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	claims := 0
	for _, p := range pages {
		claims += strings.Count(p.old, claimsHeader)
		old := strings.Split(p.old, "\n")
		for i, line := range strings.Split(p.fresh, "\n") {
			if i >= len(old) || line != old[i] {
				t.Errorf("%s:%d should now read\n%s\nRun `go run ./papers/regenerate -runs 0`, and see that each claim's last column still fits.", p.path, i+1, line)
				break
			}
		}
	}
	if claims < 3 {
		t.Errorf("found %d tables of claims for three papers", claims)
	}
}

func TestStaleOutcomeIsReplaced(t *testing.T) {
	const row = "| 3 | a claim | check [alias](alias.pawns) `main` dropping `!other` | "
	got, err := lab{}.fill(t.Context(), "../overview/README.md", claimsHeader+"\n"+row+"accepted | yes |")
	if want := claimsHeader + "\n" + row + "rejected (missing-bang) | yes |"; err != nil || got != want {
		t.Errorf("got %q, %v; want %q", got, err, want)
	}
}

func TestBadPagesAreRefused(t *testing.T) {
	claim := func(experiment string) string { return claimsHeader + "\n| 1 | a claim | " + experiment + " | | yes |" }
	for text, want := range map[string]string{
		claim("see above"):                              "starts with a verb",
		claim("prove [a](alias.pawns)"):                 `"prove" is none of`,
		claim("run [a](absent.pawns)"):                  "absent.pawns",
		claim("check [a](alias.pawns)"):                 "needs the name of a function",
		claim("check [a](alias.pawns) `mane`"):          "no function mane",
		claim("aliases [a](alias.pawns) `main` at `x`"): "but 0 do",
		claim("run [a](alias.pawns) under"):             "needs a quoted text",
		claim("run [a](alias.pawns) under `fine`"):      "no domain",
		claim("run [a](alias.pawns) without `luck`"):    "no refinement",
		claim("run [a](alias.pawns) dropping `!x`"):     "but ends 0",
		claimsHeader + "\n| too | few |":                "needs the columns",
		"\n" + blockStart + "timing -->\nprose":         "has no " + blockEnd,
		"\n" + blockStart + "luck -->\n" + blockEnd:     "no table called",
	} {
		_, err := lab{}.fill(t.Context(), "../overview/README.md", text)
		if err == nil || !strings.Contains(err.Error(), "README.md:2: ") || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want an error at line 2 with %q", text, err, want)
		}
	}
}

func TestNothingIsWrittenAfterAFailure(t *testing.T) {
	folder := t.TempDir()
	stale := claimsHeader + "\n| 1 | a claim | check [a](a.pawns) `one` | stale | yes |\n"
	files := map[string]string{"corpus/README.md": stale, "corpus/a.pawns": "one = 1\n", "README.md": blockStart + "timing -->\n"}
	if err := os.Mkdir(filepath.Join(folder, "corpus"), 0o755); err != nil {
		t.Fatal(err)
	}
	for name, text := range files {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	err := rewrite(t.Context(), lab{folder: folder, progress: func(string) {}})
	after, _ := os.ReadFile(filepath.Join(folder, "corpus/README.md"))
	if err == nil || !strings.Contains(err.Error(), blockEnd) || string(after) != stale {
		t.Errorf("got %v, and the first page is now %q", err, after)
	}
}
