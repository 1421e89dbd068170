package testsuite

import (
	"bytes"
	"errors"
	"flag"
	"fmt"
	"hash/crc32"
	"regexp"
	"slices"
	"strings"
	"testing"

	"pawns/driver"
	"pawns/ir/source"
	"pawns/passes"
	"pawns/testsuite/internal/generate"
)

var everyDump = flag.Bool("every-dump", false, "read back the dump after every pass, not a sample")

// passesFromCore lists the rows that opt can run.
func passesFromCore() []passes.Pass {
	return slices.DeleteFunc(passes.Pipeline(), func(p passes.Pass) bool { return p.In.Family != passes.Core && p.In.Family != passes.Low })
}

// dumpsOf returns the dumps before some passes, by name, as far as the program gets.
func dumpsOf(file *source.File, function string, names []string) (map[string]string, *driver.Result, error) {
	var text bytes.Buffer
	// Naming the first twice gives every dump a heading.
	result, err := driver.New(driver.Options{Level: 2, DumpBefore: append(names, names[0]), DumpFunc: function, Dumps: &text}).Dump(file)
	dumps := map[string]string{}
	for _, part := range strings.Split(text.String(), "-- ==== before ")[1:] {
		name, dump, _ := strings.Cut(part, " ====\n")
		dumps[name] = strings.TrimSuffix(dump, "\n")
	}
	return dumps, result, err
}

func runOpt(dump string, names ...string) (string, *driver.Result, error) {
	compiler := newCompiler(2)
	compiler.Profile = len(names) == 1 && names[0] == "count-allocations" // Otherwise that pass does nothing.
	return compiler.Opt(source.NewFile("dump.ir", dump), names)
}

func mustOpt(t *testing.T, dump string, names ...string) string {
	t.Helper()
	text, result, err := runOpt(dump, names...)
	if err != nil {
		report := fmt.Sprint(names, err)
		for _, d := range result.Diagnostics {
			report += fmt.Sprintf("\n%s %v\n%s", d, d.Notes, d.Pos.File.LineText(d.Pos.Line()))
		}
		t.Fatal(report)
	}
	return text
}

func wantSameText(t *testing.T, what, got, want string) {
	t.Helper()
	gotLines, wantLines := strings.Split(got+"\n(end)", "\n"), strings.Split(want+"\n(end)", "\n")
	for i := range min(len(gotLines), len(wantLines)) {
		if gotLines[i] != wantLines[i] {
			t.Fatalf("%s, line %d:\n got %s\nwant %s", what, i+1, gotLines[i], wantLines[i])
		}
	}
}

// verdicts lists the functions in which the checks of Core find an error, with its code.
func verdicts(result *driver.Result) (found []string) {
	for _, d := range result.Diagnostics {
		if !d.Code.IsWarning() {
			found = append(found, d.Function+" "+string(d.Code))
		}
	}
	slices.Sort(found)
	return slices.Compact(found)
}

// testRoundTrip reads back the dump of annotated Core and two later ones, which the name of the file picks.
func testRoundTrip(t *testing.T, file *source.File) {
	rows := passesFromCore()
	names := []string{rows[0].Name}
	for i, pass := range rows[1:] {
		if *everyDump || (i+int(crc32.ChecksumIEEE([]byte(file.Name))))%(len(rows)/2) == 0 {
			names = append(names, pass.Name)
		}
	}
	dumps, original, err := dumpsOf(file, "", names)
	if err != nil && !errors.Is(err, driver.ErrRejected) {
		t.Fatal(err)
	}
	for name, dump := range dumps {
		wantSameText(t, "before "+name, mustOpt(t, dump), dump)
	}

	core := dumps[rows[0].Name]
	_, checked, _ := runOpt(core, "check-state..check-escapes")
	got, want := verdicts(checked), verdicts(original)
	// A function that failed before Core has only its name there.
	if slices.ContainsFunc(got, func(v string) bool { return !slices.Contains(want, v) }) || len(got) == 0 && len(want) > 0 && !failsBeforeCore(file) {
		t.Errorf("the checks find %q in the dump, and %q in the source", got, want)
	}
	if err == nil {
		wantSameText(t, "alias sets", comments(mustOpt(t, core, "sharing")), comments(string(dumpAfter(t, "sharing", "", file))))
	}
	if functions := regexp.MustCompile(`(?m)^(\w+) ::`).FindAllStringSubmatch(core, -1); *everyDump && len(functions) > 0 {
		dumps, _, _ = dumpsOf(file, functions[len(functions)-1][1], names)
		for name, dump := range dumps {
			wantSameText(t, "one function before "+name, mustOpt(t, dump), dump)
		}
	}
}

func failsBeforeCore(file *source.File) bool {
	compiler := newCompiler(0)
	compiler.Pipeline = compiler.Pipeline[:len(compiler.Pipeline)-len(passesFromCore())]
	_, err := compiler.Check(file)
	return err != nil
}

// comments leaves out the source lines, which a dump does not keep.
func comments(dump string) string {
	all := regexp.MustCompile(`(?m)^ *-- .*`).FindAllString(dump, -1)
	return strings.Join(slices.DeleteFunc(all, regexp.MustCompile(`^ *-- line \d+: `).MatchString), "\n")
}

func TestDumpsReadBack(t *testing.T) {
	somePrograms(t, []string{"."}, testRoundTrip)
	for seed := range scaled(20) {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			t.Parallel()
			profile := []generate.Profile{generate.Aliasing(), generate.Computing()}[seed%2]
			testRoundTrip(t, source.NewFile(fmt.Sprint(seed, ".pawns"), programsOf(profile).Example(seed).String()))
		})
	}
}
