package testsuite

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/sebdah/goldie/v2"

	"pawns/passes"
)

const expectedHeading = "\n-- ==== expected ====\n"

// TestEachPass runs each pass from Core on over passes/NAME.ir, as pawnsc opt does.
func TestEachPass(t *testing.T) {
	for _, pass := range passesFromCore() {
		t.Run(pass.Name, func(t *testing.T) {
			input, _, _ := strings.Cut(readProgram(t, "passes/"+pass.Name+".ir").Text, expectedHeading)
			program := repeatLines(input)
			got, isCheck := "", strings.HasPrefix(pass.Name, "check-")
			if isCheck {
				_, result, _ := runOpt(program, pass.Name)
				for _, d := range result.Diagnostics {
					got += d.String() + "\n"
				}
			} else {
				got = mustOpt(t, program, pass.Name)
			}
			if got == "" || withoutHeader(got) == withoutHeader(mustOpt(t, program)) {
				t.Error("the pass does nothing with this input")
			}
			if !isCheck && pass.Dump == nil && pass.Out.Family != passes.Target {
				wantSameText(t, "read back", mustOpt(t, got), got)
			}
			if pass.Name == "write-side-unit" { // It starts with the long header that every program has.
				got = got[strings.LastIndex(got, "#endif\n"):]
			} else if program != input {
				got = foldRepeats(got)
			}
			goldie.New(t, goldie.WithFixtureDir("passes"), goldie.WithNameSuffix(".ir")).Assert(t, pass.Name, []byte(input+expectedHeading+got))
		})
	}
}

func withoutHeader(dump string) string {
	_, rest, _ := strings.Cut(dump, "\n")
	return rest
}

// repeatLines copies the line after each `-- REPEAT n`, with N counting from 1 to n.
func repeatLines(input string) string {
	directive := regexp.MustCompile(`-- REPEAT (\d+)\n(.*\n)`)
	return directive.ReplaceAllStringFunc(input, func(match string) string {
		parts := directive.FindStringSubmatch(match)
		count, _ := strconv.Atoi(parts[1])
		var lines strings.Builder
		for n := range count {
			lines.WriteString(strings.ReplaceAll(parts[2], "N", strconv.Itoa(n+1)))
		}
		return lines.String()
	})
}

// foldRepeats counts the lines, and then the functions, that differ from the one before only in their numbers.
func foldRepeats(text string) string {
	numbers := regexp.MustCompile(`\d+`)
	for _, separator := range []string{"\n", "\n\n"} {
		var kept []string
		parts := strings.Split(strings.TrimSuffix(text, "\n"), separator)
		for start, end := 0, 0; start < len(parts); start = end {
			for end < len(parts) && numbers.ReplaceAllString(parts[end], "") == numbers.ReplaceAllString(parts[start], "") {
				end++
			}
			if kept = append(kept, parts[start]); end > start+1 {
				kept = append(kept, fmt.Sprintf("-- and %d more like that", end-start-1))
			}
		}
		text = strings.Join(kept, separator) + "\n"
	}
	return text
}
