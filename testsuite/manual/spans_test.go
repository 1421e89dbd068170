package manual

import (
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// testSpan tests code in the prose. A whole command runs, and the commands, flags,
// tests and parts of the tree that are only named must exist.
func (s *shell) testSpan(text string) error {
	matches := func(pattern string) bool { return regexp.MustCompile(pattern).MatchString(text) }
	switch words := strings.Fields(text); {
	case matches(`^go (test|doc|run|install) .*[a-z]`), matches(`^pawnsc .*\w\.(pawns|pns)\b`):
		_, err := s.typeIn(text, 0)
		return err
	case matches(`^pawnsc [a-z]+( |$)`):
		flags, ok := s.flags[words[1]]
		if !ok {
			return fmt.Errorf("there is no command %s", words[1])
		}
		return checkFlags(text, flags)
	case matches(`^pawnsc `), matches(`^--[a-z]`), matches(`^-dump-`):
		var flags []string
		for _, ofCommand := range s.flags {
			flags = append(flags, ofCommand...)
		}
		return checkFlags(text, flags)
	case matches(`^(Test|Fuzz|Benchmark)[A-Z]\w*$`):
		return s.checkGoTest([]string{"./...", "-run", "^" + text + "$"})
	case matches(`^(pawns/)?(ir|passes|runtime|driver|bench|testsuite|papers|docs|\.ci)/[\w./*-]*$`):
		name := strings.TrimSuffix(strings.TrimPrefix(text, "pawns/"), "...")
		if found, _ := filepath.Glob(filepath.Join(s.root, name)); found == nil {
			return fmt.Errorf("there is no %s", name)
		}
	}
	return nil
}

func checkFlags(text string, known []string) error {
	for _, name := range longFlags(text) {
		if !slices.Contains(known, name) {
			return fmt.Errorf("%s: there is no flag --%s", text, name)
		}
	}
	return nil
}

// longFlags finds them with one dash or two, and leaves out those in quotes, which are for another tool.
func longFlags(text string) []string {
	return captures(`(?:^|[\s\[])--?([a-z][a-z-]+)`, regexp.MustCompile(`'.*?'`).ReplaceAllString(text, ""))
}
