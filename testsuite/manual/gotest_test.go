package manual

import (
	"flag"
	"fmt"
	"regexp"
	"slices"
	"strings"
)

const testFunction = `(?m)^func ((?:Test|Benchmark|Fuzz|Example)\w*)\(`

// checkGoTest stands in for a go test, which would run this test again. Its packages
// must have tests, and must define its flags and the tests that it selects.
func (c *checkout) checkGoTest(args []string) error {
	var source string
	for _, arg := range args {
		if strings.HasPrefix(arg, "./") {
			text, err := c.testSource(arg)
			if err != nil {
				return err
			}
			source += text
		}
	}
	own := captures(`flag\.\w+\("([\w-]+)"`, source)
	if strings.Contains(source, "/goldie/") {
		own = append(own, "update")
	}
	for i, arg := range args {
		name, isFlag := strings.CutPrefix(arg, "-")
		name, value, hasValue := strings.Cut(name, "=")
		if !hasValue && i+1 < len(args) {
			value = args[i+1]
		}
		switch {
		case !isFlag:
		case name == "run", name == "bench", name == "fuzz":
			if err := checkSelection(strings.Trim(value, `'"`), captures(testFunction, source)); err != nil {
				return err
			}
		case flag.Lookup("test."+name) == nil && name != "race" && !slices.Contains(own, name):
			return fmt.Errorf("these tests have no flag -%s", name)
		}
	}
	return nil
}

func checkSelection(pattern string, tests []string) error {
	topLevel, _, _ := strings.Cut(pattern, "/")
	for choice := range strings.SplitSeq(topLevel, "|") {
		selects, err := regexp.Compile(choice)
		if err != nil {
			return err
		}
		if choice != "^$" && !slices.ContainsFunc(tests, selects.MatchString) {
			return fmt.Errorf("no test matches %s", choice)
		}
	}
	return nil
}

// checkTestedBy demands a test of that name, in a file that names the page.
func (c *checkout) checkTestedBy(test, pageName string) error {
	for _, source := range c.testFiles {
		if slices.Contains(captures(testFunction, source), test) && strings.Contains(source, pageName) {
			return nil
		}
	}
	return fmt.Errorf("no file has a test %s and mentions %s", test, pageName)
}
