package testsuite

import (
	"flag"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// TestExtending keeps each listing of docs/extending.md equal to the file, or to the
// output of the command, that the comment before it names. -update rewrites them.
func TestExtending(t *testing.T) {
	const page, maxLines = "../docs/extending.md", 49
	listing := regexp.MustCompile("(?s)(<!-- (?:file: (\\S+)|run in (\\S+): go ([^\n]+)) -->\n```\\w*\n)(.*?)```")
	seconds := regexp.MustCompile(`(?m) +\d+\.\d{3}$`)
	text, runs := readProgram(t, page).Text, 0
	updated := listing.ReplaceAllStringFunc(text, func(block string) string {
		parts := listing.FindStringSubmatch(block)
		opening, file, module, args, shown := parts[1], parts[2], parts[3], parts[4], parts[5]
		var actual string
		if file != "" {
			actual = readProgram(t, filepath.Join("../docs", file)).Text
			if lines := strings.Count(actual, "\n"); lines > maxLines {
				t.Errorf("%s has %d lines, want at most %d", file, lines, maxLines)
			}
		} else {
			runs++
			goOffline(t, filepath.Join("../docs", module), "vet", ".")
			actual = goOffline(t, filepath.Join("../docs", module), strings.Fields(args)...)
		}
		if seconds.ReplaceAllString(actual, "") == seconds.ReplaceAllString(shown, "") {
			return block
		}
		if flag.Lookup("update").Value.String() != "true" {
			t.Errorf("%s shows:\n%s%s\nbut should show:\n%s", page, opening, shown, actual)
		}
		return opening + actual + "```"
	})
	if modules, _ := filepath.Glob("../docs/examples/*/go.mod"); runs == 0 || runs != len(modules) {
		t.Errorf("%s runs %d examples, but there are %d", page, runs, len(modules))
	}
	if updated != text && !t.Failed() {
		if err := os.WriteFile(page, []byte(updated), 0o666); err != nil {
			t.Fatal(err)
		}
	}
}

func goOffline(t *testing.T, module string, args ...string) string {
	t.Helper()
	command := exec.Command("go", args...)
	command.Dir, command.Env = module, append(os.Environ(), "GOPROXY=off", "GOWORK=off")
	output, err := command.CombinedOutput()
	if err != nil {
		t.Fatalf("go %v in %s: %v\n%s", args, module, err, output)
	}
	return string(output)
}
