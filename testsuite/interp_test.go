package testsuite

import (
	"bytes"
	"strings"
	"testing"

	"pawns/ir/interp"
	"pawns/ir/source"
)

// interpreted is what a run on the interpreter printed.
type interpreted struct{ stdout, stderr bytes.Buffer }

// options gives the run the program's input, and limits that keep the tests short.
func (r *interpreted) options(file *source.File, steps int64) interp.Options {
	input, _ := companion(file, ".in")
	return interp.Options{Stdin: bytes.NewReader(input), Stdout: &r.stdout, Stderr: &r.stderr, Steps: steps}
}

// check compares a run with the expected one, or with its start if it ran out of steps.
func (r *interpreted) check(t *testing.T, file *source.File, finished bool, status int) {
	t.Helper()
	want, _ := companion(file, ".out")
	if got := r.stdout.Bytes(); !bytes.HasPrefix(want, got) || finished && len(got) < len(want) {
		t.Errorf("output:\n%s\nwant:\n%s", got, want)
	}
	if finished && status != expectedStatus(file) {
		t.Errorf("want exit status %d, got %d: %s", expectedStatus(file), status, &r.stderr)
	}
}

func interpret(t *testing.T, file *source.File, level int, options interp.Options) (int, error) {
	t.Helper()
	result, err := newCompiler(level).Prepare(file)
	if err != nil {
		t.Fatal(err, result.Diagnostics)
	}
	return result.Interpret(options)
}

func TestInterpreterTailCalls(t *testing.T) {
	text := readProgram(t, "run/tail_calls.pawns").Text
	file := source.NewFile("shorter.pawns", strings.Replace(text, "10000000", "10000", 1))
	const want = "50005000\n231\n1\n360000\n20000\n30000\n40000\n50000\n60000\n70000\n"
	for level := range 3 {
		var out bytes.Buffer
		status, err := interpret(t, file, level, interp.Options{Stdout: &out, Stderr: &out, StackBytes: 64 << 10})
		if status != 0 || err != nil || out.String() != want {
			t.Errorf("-O%d: status %d, %v, output:\n%s", level, status, err, &out)
		}
	}
}

// A list here has 2,000 words. The peak is twice that if one must be kept while another is built.
func TestInterpreterCountsLiveWords(t *testing.T) {
	const functions = `
!kept :: Ref [Int]
keep :: [Int] -> () implicit wo kept
keep xs = *kept = xs
table = range 1 1000
work () = length (range 1 1000)
main :: () -> () implicit rw io
main () =
    xs = range 1 1000
`
	for body, words := range map[string]int64{
		"n = length xs; !print_int (work () + n)":                          2000,
		"!print_int (work () + length xs)":                                 4000,
		"!print_int (if length xs > 0 then work () else work () + sum xs)": 2000,
		"f = (\\_ -> sum xs); !print_int (work () + f ())":                 4000,
		"p = (xs, xs); !print_int (work () + sum (fst p))":                 4000,
		"*p = xs; *!p := []; !print_int (work () + sum *p)":                2000,
		"!keep xs; !print_int (work ())":                                   4000,
		"n = sum xs + sum table; !print_int (work () + n)":                 4000,
		"a = array_new 3000 xs; !print_int (array_size a)":                 5000,
	} {
		var peak int64
		status, err := interpret(t, source.NewFile("live.pawns", functions+"    "+body+"\n"), 0,
			interp.Options{Live: func(words int64) { peak = max(peak, words) }})
		if status != 0 || err != nil || peak < words*8/9 || peak > words+16 {
			t.Errorf("%s: status %d, %v, and %d words; want about %d", body, status, err, peak, words)
		}
	}
}
