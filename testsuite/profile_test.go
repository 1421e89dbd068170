package testsuite

import (
	"bytes"
	"maps"
	"testing"

	pprof "github.com/google/pprof/profile"

	"pawns/driver"
	"pawns/driver/profile"
	"pawns/ir/source"
)

// At -O2 scramble and pair are inlined, and repeatedly is specialised.
const profiledProgram = `data Tree = Leaf | Node Tree Tree
scramble :: Int -> Int
scramble x = (x * 1103515245 + 12345) / (bit_and x 1023 + 3)
repeatedly :: (Int -> Int) -> Int -> Int -> Int
repeatedly f n x = if n == 0 then x else repeatedly f (n - 1) (f x)
pair :: Tree -> Tree -> Tree
pair left right = Node left right
grow :: Int -> Tree
grow depth = if depth == 0 then Leaf else pair (grow (depth - 1)) (grow (depth - 1))
size :: Tree -> Int
size tree = case tree of
    Leaf -> 0
    Node left right -> size left + 1 + size right
main :: () -> () implicit rw io
main () =
    tree = grow 22
    !print_int (repeatedly scramble 20000000 (size tree))
    !print_int (array_size (array_new (size tree / 4096) tree))
`

func TestProfilesNameTheSource(t *testing.T) {
	for _, tool := range []string{"gcc", "clang", "opt", "llc"} {
		needTool(t, tool)
	}
	for _, options := range thinned([]driver.Options{{CC: "gcc"}, {CC: "clang", GC: driver.BoehmGC}, {CC: "gcc", Backend: driver.BackendLLVM}}) {
		t.Run(options.CC+string(options.GC)+string(options.Backend), func(t *testing.T) {
			t.Parallel()
			options.Level, options.Profile, options.VerifyEach = 2, true, true
			built, err := driver.New(options).Build(t.Context(), source.NewFile("busy.pawns", profiledProgram))
			if err != nil {
				t.Fatal(err)
			}
			p, err := profile.Run(t.Context(), profile.Command{Built: built})
			if err != nil || p.Status != 0 {
				t.Fatal(p, err)
			}
			checkAttribution(t, p)
			checkPprof(t, p)
		})
	}
}

func checkAttribution(t *testing.T, p *profile.Profile) {
	type line struct {
		function string
		number   int
	}
	allocated, samples := map[line][2]int64{}, map[line]int64{}
	for _, row := range p.Lines {
		if samples[line{row.Function, row.Line}] = row.Samples; row.Cells > 0 {
			allocated[line{row.Function, row.Line}] = [2]int64{row.Cells, row.Bytes}
		}
	}
	const nodes = 1<<22 - 1
	if want := (map[line][2]int64{{"pair", 7}: {nodes, 16 * nodes}, {"main", 18}: {1, 8 * (1 + nodes/4096)}}); !maps.Equal(allocated, want) {
		t.Errorf("allocated %v, want %v", allocated, want)
	}
	// Which line is dearest depends on the machine, but each of these takes many times the interval between samples.
	if samples[line{"scramble", 3}] <= samples[line{"main", 17}] || p.Collector == 0 || samples[line{"(other)", 0}] > p.Total.Samples/4 {
		t.Errorf("the time is misplaced:\n%s", p.Table(0))
	}
}

func checkPprof(t *testing.T, p *profile.Profile) {
	var file bytes.Buffer
	if err := profile.WritePprof(&file, p); err != nil {
		t.Fatal(err)
	}
	read, err := pprof.Parse(&file)
	if err != nil {
		t.Fatal(err)
	}
	got, want := map[int64][4]int64{}, map[int64][4]int64{} // by the line at which a function starts
	add := func(to map[int64][4]int64, start int64, values ...int64) {
		sums := to[start]
		for i, value := range values {
			sums[i] += value
		}
		to[start] = sums
	}
	for _, s := range read.Sample {
		add(got, s.Location[0].Line[0].Function.StartLine, s.Value...)
	}
	for _, row := range p.Functions {
		add(want, int64(row.Line), row.Samples, int64(row.Time), row.Cells, row.Bytes)
	}
	if !maps.Equal(got, want) {
		t.Errorf("the pprof file has %v, and the report %v", got, want)
	}
}
