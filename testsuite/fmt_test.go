package testsuite

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/sebdah/goldie/v2"
	"pgregory.net/rapid"

	"pawns/driver"
	"pawns/ir/source"
	"pawns/ir/surface"
	"pawns/testsuite/internal/generate"
)

// parsedTree prints the tree of a text in the paper notation, if it parses.
func parsedTree(text string) (tree string, parses bool) {
	parser, file := driver.New(driver.Options{}), source.NewFile("tree.pawns", text)
	parser.Pipeline = parser.Pipeline[:1]
	parsed, err := parser.Check(file)
	if err != nil || file.Notation != source.Paper {
		return "", false
	}
	return surface.Print(&surface.Program{Modules: parsed.Unit.Surface.Modules[1:]}, func(*surface.Func) bool { return true }), true
}

var numberedComment = regexp.MustCompile(`note#\d+`)

// checkFormat checks, apart from the formatter's own checks, that it keeps the tree and
// the numbered comments of a text that parses, and is idempotent.
func checkFormat(t rapid.TB, text string) {
	once, _, err := driver.Format(source.NewFile("once.pawns", text))
	if err != nil {
		t.Fatalf("%v\n%s", err, text)
	}
	before, _ := parsedTree(text)
	if after, _ := parsedTree(once); after != before {
		t.Fatalf("the tree of\n%s\nis not that of\n%s", once, text)
	}
	if !slices.Equal(numberedComment.FindAllString(once, -1), numberedComment.FindAllString(text, -1)) {
		t.Fatalf("the comments of\n%s\nare not those of\n%s", once, text)
	}
	if twice, _, err := driver.Format(source.NewFile("twice.pawns", once)); twice != once {
		t.Fatalf("%v: formatting\n%s\ngives\n%s", err, once, twice)
	}
}

var roughToken = regexp.MustCompile(`--.*|"(\\.|[^"\\])*"|'\\?.'|[\w']+|[-:=<>/&|.{}]+|\S`)

// disturb puts comments, spaces and line breaks between tokens, wherever the text then still parses.
func disturb(t *rapid.T, text string) string {
	for i := range rapid.IntRange(1, 12).Draw(t, "changes") {
		tokens := roughToken.FindAllStringIndex(text, -1)
		if len(tokens) == 0 {
			break
		}
		at := tokens[rapid.Uint32().Draw(t, "token")*2654435761>>8%uint32(len(tokens))][rapid.IntRange(0, 1).Draw(t, "side")]
		same := strings.Repeat(" ", at-strings.LastIndexByte(text[:at], '\n')-1)
		other := strings.Repeat(" ", rapid.IntRange(0, 24).Draw(t, "indentation"))
		insertion := rapid.SampledFrom([]string{
			" -- @\n" + same, "\n" + other + "-- @\n" + same, "\n\n" + other + "-- @\n\n" + same, " -- @\n" + other,
			"{- @ -}", " {- @ {- nested -} -} ", " {- @\n  more -}\n" + same, "\n{- @ -}\n" + same,
			"\n" + same, "\n" + other, "\n\n\n" + same, "   ", "\t",
		}).Draw(t, "insertion")
		changed := text[:at] + strings.ReplaceAll(insertion, "@", fmt.Sprint("note#", i)) + text[at:]
		if _, parses := parsedTree(changed); parses {
			text = changed
		}
	}
	return text
}

func TestFormatKeepsPrograms(t *testing.T) {
	t.Parallel()
	var texts []string
	for _, path := range thinned(programPaths(t, "..")) {
		text := readProgram(t, path).Text
		if _, parses := parsedTree(text); parses {
			if checkFormat(t, text); len(text) < 3000 { // Disturbing one parses it many times.
				texts = append(texts, text)
			}
		}
	}
	if len(texts) < scaled(100) {
		t.Fatalf("found only %d programs", len(texts))
	}
	for name, programs := range map[string]*rapid.Generator[string]{
		"written":   rapid.SampledFrom(texts),
		"generated": rapid.Map(programsOf(generate.Aliasing()), generate.Program.String),
		"tangled":   rapid.Custom(func(t *rapid.T) string { return tangle(t, "D", 0) }),
	} {
		t.Run(name, rapid.MakeCheck(func(t *rapid.T) {
			text := programs.Draw(t, "program")
			if _, parses := parsedTree(text); !parses {
				t.Skip(text)
			}
			checkFormat(t, text)
			checkFormat(t, disturb(t, text))
		}))
	}
}

// tangle nests the forms of the grammar in ways that no typed program does. A capital
// after a $ is a nonterminal, and the first two forms of each have none of its own.
func tangle(t *rapid.T, nonterminal string, depth int) string {
	forms := strings.Split(map[string]string{
		"D": `f x !y = $B¦f :: $F¦g = $B¦type A a = $F¦data D = C ($F) | E ($F) ($F)¦!s^($P) :: ($F)¦du_spec s = $P`,
		"B": `$S¦$S; $S¦$S`,
		"S": `$E¦x = $E¦*!p := $E¦*!p := $E !q¦**x = $E¦($S) !a !b^($P)`,
		"E": `a¦some_rather_long_name_for_a_variable¦-1¦0x1F¦'c'¦"s"¦()¦(+)¦*$A¦!$A¦-$A¦f $A $A¦!f $A !x¦$A $A¦$A + $E¦$A - $A * $E¦$A : $E¦$A && $E` +
			"¦$A || $E¦$A < $A¦$A `div` $E¦[$E, $E]¦($E, $E)¦($E :: ($F))¦\\x -> $B¦f (\\x !y -> $B)¦if $E then $B¦if $E then $B else $B¦case $E of $Q -> $B",
		"A": `b¦Another_rather_long_name¦($E)¦($E)¦($S)`,
		"Q": `x¦_¦*p¦-1¦[]¦[$Q, $Q]¦($Q) : $Q¦($Q, $Q)¦C ($Q) ($Q)`,
		"P": `!¦?¦C ($P) ($P)¦...($P)¦($P) / $P¦(! :: ($F))¦Ref ($P)`,
		"F": `a¦SomeRatherLongNameForAType¦[$F]¦(($F), $F)¦T ($F)¦($F) -> ($F)¦($F) -> b implicit rw s, ro t¦a -> ($F) sharing f !x = r pre $B post nosharing¦a -> b sharing f x = _ post $B`,
	}[nonterminal], "¦")
	if depth > 5 {
		forms = forms[:2]
	}
	form := forms[rapid.Uint32().Draw(t, nonterminal)*2654435761>>8%uint32(len(forms))]
	parts := strings.Split(form, "$")
	for i, part := range parts[1:] {
		parts[i+1] = tangle(t, part[:1], depth+1) + part[1:]
	}
	return strings.Join(parts, "")
}

// Each file in layout/ shows, beside its golden file, how it is laid out or converted.
func TestLayout(t *testing.T) {
	eachProgram(t, []string{"layout"}, func(t *testing.T, file *source.File) {
		conversions, diagnostics, err := newCompiler(0).ToPaper(file)
		if err != nil {
			t.Fatal(err, diagnostics)
		}
		goldie.New(t, goldie.WithFixtureDir(".")).Assert(t, file.Name, []byte(conversions[0].Text))
	})
}

// A converted program has the same diagnostics and the same output.
func TestConversionKeepsMeaning(t *testing.T) {
	usesImportersNames := []string{"run/modules/report.pns", "run/modules/supplies.pns"}
	verdicts := func(file *source.File) (all []string) {
		result, _ := newCompiler(0).Check(file)
		for _, d := range result.Diagnostics {
			all = append(all, d.Function+" "+string(d.Code))
		}
		slices.Sort(all)
		return all
	}
	somePrograms(t, []string{"check", "run", "layout"}, func(t *testing.T, file *source.File) {
		if _, _, err := driver.Format(file); !errors.Is(err, driver.ErrClassic) {
			return
		}
		conversions, diagnostics, err := newCompiler(0).ToPaper(file)
		before := verdicts(file)
		if slices.Contains(usesImportersNames, file.Name) || errors.Is(err, driver.ErrRejected) && !strings.Contains(diagnostics[0].Message, "cannot convert") {
			if !errors.Is(err, driver.ErrRejected) {
				t.Fatal("the conversion is not refused:", err)
			}
			return
		} else if err != nil {
			t.Fatal(err, diagnostics)
		}
		converted := source.NewFile(file.Name, conversions[0].Text)
		if after := verdicts(converted); converted.Notation != source.Paper || !slices.Equal(before, after) {
			t.Errorf("the verdicts %v have become %v in\n%s", before, after, converted.Text)
		}
		checkFormat(t, converted.Text)
		if want, ok := companion(file, ".out"); ok {
			agree(t, compiledRoutes()[:1], converted, string(want))
		}
	})
}
