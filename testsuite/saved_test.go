package testsuite

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"pawns/ir/source"
)

// savedForms are ways to save a text in which ¤ stands in a comment.
func savedForms() map[string]func(string) string {
	replace := func(old, with string) func(string) string {
		return func(text string) string { return strings.ReplaceAll(text, old, with) }
	}
	utf16 := func(order unicode.Endianness, mark unicode.BOMPolicy) func(string) string {
		return func(text string) string {
			saved, _ := unicode.UTF16(order, mark).NewEncoder().String(replace("\n", "\r\n")(text))
			return saved
		}
	}
	return map[string]func(string) string{
		"mark":     func(text string) string { return "\uFEFF" + text },
		"UTF-16LE": utf16(unicode.LittleEndian, unicode.UseBOM),
		"UTF-16BE": utf16(unicode.BigEndian, unicode.IgnoreBOM),
		"CR":       replace("\n", "\r"),
		"mixed": func(text string) string {
			return strings.Replace(strings.Replace(text, "\n", "\r\n", 5), "\r\n", "\r", 1)
		},
		"DOS":     func(text string) string { return replace("\n", "\r\n")(text) + "\x1a" },
		"unended": func(text string) string { return strings.TrimSuffix(text, "\n") },
		"Latin-1": replace("¤", "\xe9\x93"),
	}
}

// pawnscIn runs the command in a folder, and returns its two streams and its status.
func pawnscIn(t *testing.T, pawnsc, dir, input string, args ...string) (stdout, stderr string, status int) {
	var out, said bytes.Buffer
	command := exec.Command(pawnsc, args...)
	command.Dir, command.Stdin, command.Stdout, command.Stderr = dir, strings.NewReader(input), &out, &said
	command.Env = append(os.Environ(), "TMPDIR="+dir)
	if err := command.Run(); command.ProcessState == nil {
		t.Fatal(err)
	}
	return out.String(), said.String(), command.ProcessState.ExitCode()
}

func writeFiles(t *testing.T, dir string, files map[string]string) {
	for name, text := range files {
		path := filepath.Join(dir, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
}

func testSavedForms(t *testing.T, pawnsc string) {
	// Each program lacks the mark at §. Its C spans lines, and its string is continued.
	programs := map[string]string{
		"paper": "-- ¤\nimport other\n\n\fsize :: () -> Int\nsize u = as_C \"{\n  return sizeof(\\\"a\\\n\\\"); }\"\n\n" +
			"f :: () -> ()\n\timplicit rw io\nf u =\n\t§print_string \"x\\\ny\"\n",
		"classic": "% ¤\n\nimport from other.\n\fsize :: void -> int.\nsize(u) = as_C \"{\n  return 2; }\".\n\n" +
			"f :: void -> void\n\timplicit rw io.\nf(u) =\n\t§print_string(\"x\\c\n  y\").\n",
	}
	for name, save := range savedForms() {
		for notation, program := range programs {
			t.Run(name+"/"+notation, func(t *testing.T) {
				t.Parallel()
				broken, fixed := strings.Replace(program, "§", "", 1), strings.Replace(program, "§", "!", 1)
				results := func(save func(string) string) (all []string) {
					dir := t.TempDir()
					writeFiles(t, dir, map[string]string{"a.pawns": save(broken), "other.pawns": save("-- ¤\none x = 1\n")})
					_, errors, _ := pawnscIn(t, pawnsc, dir, save(broken), "check", "-")
					pawnscIn(t, pawnsc, dir, "", "fix", "a.pawns")
					if got, _ := os.ReadFile(filepath.Join(dir, "a.pawns")); string(got) != save(fixed) {
						t.Errorf("fix wrote %q, want %q; before it:\n%s", got, save(fixed), errors)
					}
					dump, said, _ := pawnscIn(t, pawnsc, dir, "", "--dump-after=flatten", "a.pawns")
					again, _, status := pawnscIn(t, pawnsc, dir, save(dump), "opt", "-")
					if status != 0 {
						t.Errorf("opt exits with %d after %s", status, said)
					}
					return []string{errors, dump, again}
				}
				if got, want := results(save), results(strings.Clone); !slices.Equal(got, want) {
					t.Errorf("got %q, want %q", got, want)
				}
			})
		}
	}
}

// TestTypeset wants one error for each character, which names it and says what to write.
func TestTypeset(t *testing.T) {
	for _, c := range []struct{ paper, classic, name, advice string }{
		{"f x =\n\u00a0\u00a0x", "f(x) = x.\u00a0", "U+00A0 NO-BREAK SPACE", "ordinary space"},
		{"f x = x\u2009+ 1", "f(x) = x\u2009+ 1.", "U+2009 THIN SPACE", "ordinary space"},
		{"\u200bf x = x", "\u200bf(x) = x.", "U+200B ZERO WIDTH SPACE", "delete it"},
		{"f long = lo\u00adng", "f(long) = lo\u00adng.", "U+00AD SOFT HYPHEN", "delete it"},
		{"f x = “a”", "f(x) = “a”.", "U+201C LEFT DOUBLE QUOTATION MARK", "`\"`"},
		{"f x = \"a”", "f(x) = \"a”.", "U+201D RIGHT DOUBLE QUOTATION MARK", "closing \""},
		{"f x' = x’", "f(x) = 0’a.", "U+2019 RIGHT SINGLE QUOTATION MARK", "`'`"},
		{"f x = x − 1", "f(x) = x − 1.", "U+2212 MINUS SIGN", "`-`"},
		{"f x = x – why", "f(x) = x – 1.", "U+2013 EN DASH", "`--`"},
		{"f ∷ Int -> Int\nf x = x", "f ∷ int -> int.\nf(x) = x.", "U+2237 PROPORTION", "`::`"},
		{"f :: Int → Int\nf x = x", "f :: int → int.\nf(x) = x.", "U+2192 RIGHTWARDS ARROW", "`->`"},
		{"f :: Int ⇒ Int\nf x = x", "f :: int ⇒ int.\nf(x) = x.", "U+21D2 RIGHTWARDS DOUBLE ARROW", "`->`"},
		{"f x = x ≤ 1", "f(x) = (x ≤ 1).", "U+2264 LESS-THAN OR EQUAL TO", "`<=`"},
		{"f x = x ≠ 1", "", "U+2260 NOT EQUAL TO", "`/=`"},
		{"", "f(x) = (x ≠ 1).", "U+2260 NOT EQUAL TO", "`not(a == b)`"},
		{"f p = ∗p", "f(p) = ∗p.", "U+2217 ASTERISK OPERATOR", "`*`"},
		{"f x = λy -> y + x + 1", "", "U+03BB GREEK SMALL LETTER LAMDA", "`\\`"},
		{"f first = ﬁrst", "f(first) = ﬁrst.", "U+FB01 LATIN SMALL LIGATURE FI", "`fi`"},
		{"f café = 1", "", "U+00E9 LATIN SMALL LETTER E WITH ACUTE", "`e`"},
		{"f α = 1", "", "U+03B1 GREEK SMALL LETTER ALPHA", "ASCII letters"},
		{"f x = \"\xe9\"", "f(x) = \"\xe9\".", "0xe9", "save the file as UTF-8"},
		{"f x =\xa0x", "f(x) =\xa0x.", "U+00A0 NO-BREAK SPACE", "save the file as UTF-8"},
	} {
		// The first paragraph of a classic file is skipped if it is prose, which these are not.
		for _, texts := range [][2]string{{c.paper, "\n\ng x = f x\n"}, {c.classic, "\n\ng(x) = f(x).\n"}} {
			if texts[0] == "" {
				continue
			}
			result, _ := newCompiler(0).Check(source.NewFile("a.pawns", texts[0]+texts[1]))
			if all := result.Diagnostics; len(all) != 1 || !strings.Contains(all[0].Message, c.name) || !strings.Contains(all[0].Message, c.advice) {
				t.Errorf("%q: got %v, want %s and %s", texts[0], all, c.name, c.advice)
			}
		}
	}
}

func testOddPaths(t *testing.T, pawnsc string) {
	notWhenShort(t)
	needTool(t, "cc")
	for _, odd := range []string{"-a b'c\"d\\e$HOME%s%n??(,=#é日", "@new\nline\xe9"} {
		for _, backend := range []string{"c", "llvm"} {
			t.Run(backend, func(t *testing.T) {
				t.Parallel()
				dir, root, cFile := filepath.Join(t.TempDir(), odd), odd+"/"+odd+".pawns", odd+"/"+odd+".c"
				writeFiles(t, dir, map[string]string{
					root: "import other\ntwo :: () -> Int\ntwo u = extern\nthree :: () -> Int\nthree u = as_C \"{ return 3; }\"\n" +
						"main :: () -> ()\n  implicit rw io\nmain u =\n  !print_int (two () + three ())\n  !print_int (1 `div` zero ())\n",
					cFile:                       "#include \"pawns.h\"\n#include \"two.h\"\nlong two(long u) { return TWO; }\n",
					odd + "/two.h":              "#define TWO 2\n",
					odd + "/pawns.h":            "#error stale\n",
					odd + "/lib/other.pawns":    "zero :: () -> Int\nzero u = 0\n",
					odd + "/bad" + odd + ".pns": "f(x) = y.\n",
				})
				if _, said, status := pawnscIn(t, pawnsc, dir, "", "build", "--backend="+backend, "-I", odd+"/lib", "-o", odd+".exe", "--", root, cFile); status != 0 || said != "" {
					t.Fatalf("status %d: %s", status, said)
				}
				if out, said, _ := pawnscIn(t, filepath.Join(dir, odd+".exe"), dir, ""); out != "5\n" || !strings.Contains(said, root+":10:") {
					t.Errorf("the program printed %q and %q", out, said)
				}
				out, _, _ := pawnscIn(t, pawnsc, dir, "", "check", "--json", "--", odd+"/bad"+odd+".pns")
				var diagnostic struct{ File string }
				if err := json.Unmarshal([]byte(out), &diagnostic); err != nil || diagnostic.File != strings.ToValidUTF8(fmt.Sprint(odd, "/bad", odd, ".pns"), "\uFFFD") {
					t.Errorf("%v in %s", err, out)
				}
			})
		}
	}
}
