package testsuite

import (
	"bytes"
	"encoding/json"
	"errors"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/rivo/uniseg"
	"github.com/sebdah/goldie/v2"

	"pawns/driver"
	"pawns/ir/core"
	"pawns/ir/source"
	"pawns/passes/sharing"
)

func sourceView(t *testing.T, file *source.File, options driver.Options) (view string, accepted bool) {
	t.Helper()
	var dump strings.Builder
	options.DumpAfter, options.DumpFormat, options.Dumps = []string{"sharing"}, driver.DumpSource, &dump
	_, err := driver.New(options).Check(file)
	if err != nil && err != driver.ErrRejected {
		t.Fatal(err)
	}
	for row := range strings.SplitSeq(dump.String(), "\n") {
		if !options.DumpColour && (uniseg.StringWidth(row) > 120 || strings.ContainsAny(row, "\x1b\t")) {
			t.Errorf("this row does not fit a terminal: %q", row)
		}
	}
	return dump.String(), err == nil
}

func TestSourceViewOfEachForm(t *testing.T) {
	eachProgram(t, []string{"dumps/source"}, func(t *testing.T, file *source.File) {
		view, _ := sourceView(t, file, driver.Options{})
		goldie.New(t, goldie.WithFixtureDir(".")).Assert(t, file.Name, []byte(view))
		coloured, _ := sourceView(t, file, driver.Options{DumpColour: true})
		if coloured == view || regexp.MustCompile("\x1b\\[[0-9;]*m").ReplaceAllString(coloured, "") != view {
			t.Errorf("colour is not all that differs in:\n%s", coloured)
		}
	})
}

func TestSourceViewIsShort(t *testing.T) {
	somePrograms(t, []string{"../papers/corpus", "examples"}, func(t *testing.T, file *source.File) {
		for _, domain := range sharing.Domains() {
			view, _ := sourceView(t, file, driver.Options{Analysis: sharing.Config{Domain: domain}})
			if rows, lines := strings.Count(view, "\n"), strings.Count(file.Text, "\n"); rows <= lines || rows > 3*lines {
				t.Errorf("under %s, %d lines take %d rows", domain.Name(), lines, rows)
			}
		}
	})
}

// TestSourceViewAgreesWithTheChecks has the programs with errors too.
func TestSourceViewAgreesWithTheChecks(t *testing.T) {
	somePrograms(t, []string{"check", "diagnostics"}, func(t *testing.T, file *source.File) {
		view, accepted := sourceView(t, file, driver.Options{})
		if accepted && regexp.MustCompile(`(?m)^ +: .*(\((missing|not mutable|abstract): |not analysed)`).MatchString(view) {
			t.Errorf("the program is accepted, and yet:\n%s", view)
		}
		if fuller, _ := sourceView(t, file, driver.Options{Analysis: sharing.Config{AnalysePure: true}}); accepted && fuller != view && !strings.Contains(fuller, "not analysed: ") {
			t.Errorf("with pure functions analysed it is:\n%s\nand not:\n%s", fuller, view)
		}
		if single := regexp.MustCompile(`(?m)^ +: +(pre|shares)? .*\{[^ ]*\]\}`).FindString(view); single != "" {
			t.Errorf("a singleton: %s", single)
		}
	})
}

type whyAnswer struct{ Status string }

func askWhy(t *testing.T, compiler *driver.Compiler, file *source.File, line int, name string) (answers []whyAnswer, err error) {
	t.Helper()
	why, _, err := compiler.Why(file, line, name)
	if why == nil {
		return nil, err
	}
	var text bytes.Buffer
	var whole struct{ Answers []whyAnswer }
	if err := errors.Join(why.WriteJSON(&text), json.Unmarshal(text.Bytes(), &whole)); err != nil {
		t.Fatal(err)
	}
	return whole.Answers, err
}

// TestWhyAgreesWithTheChecks takes out each mark in turn: the checks must miss it exactly if it was called needed.
func TestWhyAgreesWithTheChecks(t *testing.T) {
	programs := []string{"queue", "unify", "lru_cache", "graph_search"}
	for _, name := range thinned(programs) {
		file, compiler, asked := readProgram(t, "../papers/corpus/"+name+".pawns"), driver.New(driver.Options{}), 0
		result, err := compiler.Check(file)
		if err != nil {
			t.Fatal(err)
		}
		for _, mark := range marksOf(result.Unit.Core, file) {
			line, bang := mark.Pos.Line(), strings.LastIndexByte(file.Text[:mark.Pos.Offset], '!')
			if strings.Count(file.LineText(line), "!"+mark.Var.Name) > 1 {
				continue
			}
			answers, err := askWhy(t, compiler, file, line, mark.Var.Name)
			if err != nil {
				t.Fatal(err)
			}
			// A trailing mark goes with its name, and one on an operand leaves that.
			var isMissed, isAccepted bool
			for _, end := range []int{bang + 1, mark.Pos.Offset + len(mark.Var.Name)} {
				result, err := compiler.Check(source.NewFile(file.Name, file.Text[:bang]+file.Text[end:]))
				isAccepted = isAccepted || err == nil
				isMissed = isMissed || slices.ContainsFunc(result.Diagnostics, func(d *source.Diagnostic) bool { return d.Code == source.MissingBang })
			}
			if asked++; (answers[0].Status == "needed") != isMissed || !isMissed && !isAccepted {
				t.Errorf("%s: !%s is %s, but the checks miss it: %v", mark.Pos, mark.Var.Name, answers[0].Status, isMissed)
			}
		}
		if asked == 0 {
			t.Errorf("%s has no marks", name)
		}
	}
}

func marksOf(p *core.Program, file *source.File) (marks []core.Mark) {
	for _, f := range p.Funcs {
		if f.Body != nil && f.Pos.File == file {
			core.Walk(f.Body, func(n core.Node) {
				for _, mark := range n.At().Statement.Marks {
					if !slices.Contains(marks, mark) {
						marks = append(marks, mark)
					}
				}
			})
		}
	}
	return marks
}

// everythingShares is an engine from outside, and no sharing.Explainer.
type everythingShares struct{}

func (everythingShares) Name() string { return "everything" }

func (everythingShares) Analyse(in sharing.Input) (sharing.Analysis, error) {
	return sharing.Relation(func(*core.Func, sharing.Point, sharing.Place, sharing.Place) bool { return true }).Analysis(in)
}

func TestSourceViewOfAnotherEngine(t *testing.T) {
	file := source.NewFile("a.pawns", "f () =\n    *p = 1\n    *q = 2\n    *!p := 3\n    *q + *p\n")
	options := driver.Options{Analysis: sharing.Config{Engine: everythingShares{}}}
	view, _ := sourceView(t, file, options)
	for _, want := range []string{"shares {q.[Ref.1], p.[Ref.1]}", "!q (missing: shares p.[Ref.1])"} {
		if !strings.Contains(view, want) {
			t.Errorf("no %q in:\n%s", want, view)
		}
	}
	why, _, err := driver.New(options).Why(file, 4, "q")
	if err != driver.ErrRejected || !strings.Contains(why.Text(false), "is missing; the engine does not tell") {
		t.Errorf("got %v and:\n%s", err, why.Text(false))
	}
}

func TestSourceViewWrapsLongLines(t *testing.T) {
	program := "-- " + strings.Repeat("語", 150) + "\x1b[2J\tend\nf () =\n    *p0 = 1\n"
	marks := ""
	for i := 1; i < 60; i++ {
		name := "p" + strconv.Itoa(i)
		program, marks = program+"    "+name+" = p0\n", marks+" !"+name
	}
	view, _ := sourceView(t, source.NewFile("a.pawns", program+"    *!p0 := 2"+marks+"\n    *p59"), driver.Options{})
	if strings.Count(view, "語") != 150 || !strings.Contains(view, "!p59 (shares p0.[Ref.1] since line 62)") {
		t.Errorf("some is lost of:\n%s", view)
	}
}
