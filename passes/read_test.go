package passes

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/sebdah/goldie/v2"

	"pawns/ir/source"
	"pawns/ir/surface"
)

// preludeOnly is a loader with no modules.
type preludeOnly struct{ prelude *source.File }

func (l preludeOnly) Prelude() *source.File { return l.prelude }

func (preludeOnly) Module(string, *source.File) (*source.File, error) {
	return nil, errors.New("there are no modules")
}

func readSource(t testing.TB, path string) *source.File {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return source.NewFile(path, string(text))
}

func unitOf(t testing.TB, root *source.File) *Unit {
	prelude := readSource(t, "../runtime/lib/prelude.pawns")
	prelude.Bundled = true
	return &Unit{Root: root, Loader: preludeOnly{prelude}}
}

// readThrough runs and verifies the front end's passes, up to the named one or else all.
func readThrough(t *testing.T, root *source.File, last string) *Unit {
	t.Helper()
	u := unitOf(t, root)
	for _, pass := range readRows() {
		if err := errors.Join(pass.Run(u), pass.Out.Verify(u)); err != nil {
			t.Fatalf("%s: %v", pass.Name, err)
		}
		if pass.Name == last {
			break
		}
	}
	return u
}

func eachInput(t *testing.T, folder string, test func(t *testing.T, name string, file *source.File)) {
	paths, _ := filepath.Glob(filepath.Join("testdata", folder, "*.pawns"))
	if len(paths) == 0 {
		t.Fatalf("no inputs in %s", folder)
	}
	for _, path := range paths {
		name := strings.TrimSuffix(filepath.Base(path), ".pawns")
		t.Run(name, func(t *testing.T) { test(t, name, readSource(t, path)) })
	}
}

// A comment `-- ERROR code: text` expects one error on its line, with the text in its message.
func TestFrontEndErrors(t *testing.T) {
	mark := regexp.MustCompile(`-- ERROR ([a-z-]+): (.+)`)
	eachInput(t, "errors", func(t *testing.T, _ string, file *source.File) {
		found := readThrough(t, file, "").Diagnostics.List
		for i, line := range strings.Split(file.Text, "\n") {
			want := mark.FindStringSubmatch(line)
			if want == nil {
				continue
			}
			at := slices.IndexFunc(found, func(d *source.Diagnostic) bool {
				return d.Pos.Line() == i+1 && string(d.Code) == want[1] && strings.Contains(d.Message, want[2])
			})
			if at < 0 {
				t.Errorf("line %d: missing %s", i+1, want[0])
			} else {
				found = slices.Delete(found, at, at+1)
			}
		}
		for _, d := range found {
			t.Errorf("unexpected %s", d)
		}
	})
}

// The input PASS.pawns or PASS.TOPIC.pawns is dumped after PASS.
func TestFrontEndDumps(t *testing.T) {
	eachInput(t, "desugar", func(t *testing.T, name string, file *source.File) {
		pass, _, _ := strings.Cut(name, ".")
		u := readThrough(t, file, pass)
		for _, d := range u.Diagnostics.List {
			t.Error(d)
		}
		dump := surface.Print(u.Surface, func(f *surface.Func) bool { return f.Pos.File == file })
		goldie.New(t, goldie.WithFixtureDir("testdata/desugar")).Assert(t, name, []byte(dump))
	})
}

// A program cut off or with a line missing is what an editor holds most of the time.
func TestDamagedProgramsLeaveValidTrees(t *testing.T) {
	eachInput(t, "desugar", func(t *testing.T, name string, file *source.File) {
		for cut := 0; cut < len(file.Text); cut += 13 {
			_, rest, _ := strings.Cut(file.Text[cut:], "\n")
			readThrough(t, source.NewFile(name, file.Text[:cut]+"\n"+rest), "")
		}
	})
}

func TestDeepNestingIsALimit(t *testing.T) {
	for _, text := range []string{
		"x = " + strings.Repeat("(", 30_000),
		"x = " + strings.Repeat("\\y -> ", 30_000),
		"x :: " + strings.Repeat("[", 30_000),
		"x = " + strings.Repeat("1 : ", 210_000),
	} {
		found := readThrough(t, source.NewFile("deep", text), "").Diagnostics.List
		if len(found) != 1 || found[0].Code != source.Limit {
			t.Errorf("%.12s... gets %v", text, found)
		}
	}
}

func BenchmarkFrontEnd(b *testing.B) {
	for _, shape := range []struct{ name, start, repeated, end string }{
		{"lines", "", "f%[1]d :: [Int] -> Int\nf%[1]d xs = case xs of\n    [] -> 0\n    y : ys -> if y < 3 then y * 2 else f%[1]d ys + 1\n", ""},
		{"statements", "f x =\n", "    x%d = x + 1\n", "    x\n"},
		{"else-if", "f x =\n    if x < 0 then 0\n", "    else if x == %d then 1\n", "    else 2\n"},
		{"list", "xs = [0", ", %d", "]\n"},
	} {
		for _, size := range []int{2_500, 10_000} {
			text := []byte(shape.start)
			for i := range size {
				text = fmt.Appendf(text, shape.repeated, i)
			}
			fresh := unitOf(b, source.NewFile(shape.name, string(text)+shape.end))
			b.Run(fmt.Sprintf("%s/%d", shape.name, size), func(b *testing.B) {
				for b.Loop() {
					u := *fresh
					for _, pass := range readRows() {
						if err := pass.Run(&u); err != nil || u.Diagnostics.HasErrors() {
							b.Fatal(err, u.Diagnostics.List)
						}
					}
				}
			})
		}
	}
}

// readRows returns the passes before the type checker.
func readRows() []Pass {
	return slices.DeleteFunc(Pipeline(), func(p Pass) bool { return p.Stage != Read && p.Stage != Desugar })
}
