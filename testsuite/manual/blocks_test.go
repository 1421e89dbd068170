package manual

import (
	"cmp"
	"errors"
	"fmt"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// stale says that a block shows something other than the truth. -update puts that in.
type stale struct{ shown, actual string }

func (s stale) Error() string {
	return fmt.Sprintf("the page shows:\n%sbut should show:\n%s", s.shown, s.actual)
}

// testBlock tests a block as its markers say, or else as its language does.
func (s *shell) testBlock(p *page, block step) error {
	marked := block.markers
	for name := range marked {
		if !slices.Contains([]string{"file", "append", "context", "reports", "excerpt", "listing", "output", "status", "varies", "instead", "tested by"}, name) {
			return fmt.Errorf("there is no marker %q", name)
		}
	}
	status, err := strconv.Atoi(cmp.Or(marked["status"], "0"))
	if err != nil {
		return err
	}
	switch {
	case block.text == "":
		return errors.New("a block is empty: give -update any line to replace")
	case marked["tested by"] != "":
		return s.checkTestedBy(marked["tested by"], path.Base(p.path))
	case marked["listing"] != "":
		whole, err := s.read(marked["listing"])
		if err == nil && whole != block.text {
			return stale{block.text, whole}
		}
		return err
	case marked["excerpt"] != "":
		return s.testExcerpt(block)
	case marked["output"] != "":
		output, err := s.run(marked["output"], status)
		if err == nil && !shows(block.text, output, marked["varies"]) {
			return stale{block.text, output}
		}
		return err
	case marked["instead"] != "":
		return s.testCommands(marked["instead"], status)
	case block.language == "haskell", block.language == "prolog", marked["file"] != "", marked["append"] != "":
		return s.testProgram(block)
	case block.language == "sh":
		return s.testCommands(block.text, status)
	case block.language == "console":
		return s.testTranscript(block, status)
	}
	return errors.New("nothing tests this block: see docs/testing.md#the-manual")
}

func (s *shell) testExcerpt(block step) error {
	whole, err := s.read(block.markers["excerpt"])
	unindented := func(text string) string { return regexp.MustCompile(`(?m)^[ \t]+`).ReplaceAllString(text, "") }
	if err == nil && !shows("...\n"+unindented(block.text)+"...\n", unindented(whole), "") {
		return fmt.Errorf("this is not a part of %s", block.markers["excerpt"])
	}
	return err
}

// testProgram saves a block. If that is Pawns, it must get just the diagnostics that the page expects.
func (s *shell) testProgram(block step) error {
	name, program := cmp.Or(block.markers["file"], block.markers["append"], "block.pawns"), block.text
	if block.markers["append"] != "" {
		earlier, err := s.read(name)
		if err != nil {
			return err
		}
		program = earlier + "\n" + program
	}
	if context, ok := block.markers["context"]; ok {
		program = complete(context+"\n", block.text)
	}
	if err := s.write(name, program); err != nil || !isPawns(name) {
		return err
	}
	said, err := s.run("pawnsc check '"+name+"' || test $? = 1", 0)
	if got, want := captures(`(?m)^\S+ (?:error|warning)\[([\w-]+)\]`, said), strings.Fields(block.markers["reports"]); err == nil && !slices.Equal(got, want) {
		return fmt.Errorf("the program gets %v, want %v\n%s", got, want, said)
	}
	return err
}

func isPawns(name string) bool { return path.Ext(name) == ".pawns" || path.Ext(name) == ".pns" }

// complete puts a fragment in place of the line "..." of its context, indented alike, or else at the end.
func complete(context, fragment string) string {
	hole := regexp.MustCompile(`(?m)^( *)\.\.\.\n`).FindStringSubmatchIndex(context)
	if hole == nil {
		return context + fragment
	}
	program := context[:hole[0]]
	for line := range strings.Lines(fragment) {
		program += context[hole[2]:hole[3]] + line
	}
	return program + context[hole[1]:]
}

func (s *shell) testCommands(script string, status int) error {
	for line := range strings.Lines(strings.ReplaceAll(script, "\\\n", " ")) {
		if _, err := s.typeIn(strings.TrimSpace(line), status); err != nil {
			return err
		}
	}
	return nil
}

// testTranscript runs each line that starts with "$ ", and compares the lines below it. The status is that of the last.
func (s *shell) testTranscript(block step, lastStatus int) error {
	exchanges := strings.Split("\n"+strings.TrimSuffix(block.text, "\n"), "\n$ ")
	if exchanges[0] != "" || len(exchanges) == 1 {
		return errors.New(`a transcript starts with "$ "`)
	}
	actual := ""
	for i, exchange := range exchanges[1:] {
		command, shown, _ := strings.Cut(exchange+"\n", "\n")
		status := 0
		if i == len(exchanges)-2 {
			status = lastStatus
		}
		output, err := s.typeIn(command, status)
		if err != nil {
			return err
		}
		if shows(shown, output, block.markers["varies"]) {
			output = shown
		}
		actual += "$ " + command + "\n" + output
	}
	if actual != block.text {
		return stale{block.text, actual}
	}
	return nil
}

// shows compares what a page shows with the truth. A line "..." stands for any lines,
// and text that matches the pattern varies may differ.
func shows(shown, actual, varies string) bool {
	normal := func(text string) string {
		if varies != "" {
			text = regexp.MustCompile("(?m)"+varies).ReplaceAllString(text, "#")
		}
		if text != "" && !strings.HasSuffix(text, "\n") {
			text += "\n"
		}
		return regexp.MustCompile(`(?m) +$`).ReplaceAllString(text, "")
	}
	pattern := ""
	for line := range strings.Lines(normal(shown)) {
		if strings.TrimSpace(line) == "..." {
			pattern += `(?:.*\n)*`
		} else {
			pattern += regexp.QuoteMeta(line)
		}
	}
	return regexp.MustCompile(`\A` + pattern + `\z`).MatchString(normal(actual))
}
