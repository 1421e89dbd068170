package runtime_test

import (
	goruntime "runtime"
	"strings"
	"testing"
)

const (
	megabyte      = 1 << 20
	outOfMemory   = "error: out of memory (PAWNS_HEAP_MAX sets the limit)\n"
	stackOverflow = "error: stack overflow (PAWNS_STACK_MAX sets the limit)\n"
)

func TestRuntime(t *testing.T) {
	compilers, collectors := []string{"gcc", "clang"}, []string{"pawns", "boehm"}
	if testing.Short() {
		compilers, collectors = compilers[:1], collectors[:1]
	}
	for _, compiler := range compilers {
		t.Run(compiler, func(t *testing.T) {
			t.Parallel()
			b := newBuilder(t, compiler)
			for _, collector := range collectors {
				t.Run(collector, func(t *testing.T) {
					t.Parallel()
					b.link(t, collector).test(t)
				})
			}
		})
	}
}

func (p program) test(t *testing.T) {
	t.Run("live data survives", p.testLiveData)
	t.Run("large data", p.testLargeData)
	t.Run("dead data is freed", p.testDeadData)
	t.Run("statistics", p.testStatistics)
	t.Run("primitives", p.testPrimitives)
	t.Run("failures", p.testFailures)
	t.Run("bad settings", p.testBadSettings)
	t.Run("system limits", p.testSystemLimits)
	t.Run("prompts", p.testPrompts)
	t.Run("long lines", p.testLongLines)
	t.Run("control groups", p.testControlGroups)
	t.Run("default limits", p.testDefaultLimits)
	t.Run("frames with no probes", p.testUnprobedFrames)
}

func (p program) testLiveData(t *testing.T) {
	for _, name := range []string{"interior-pointers", "last-words", "one-of-a-bump", "registers", "static-root", "c-globals", "barrier", "holes", "random-mutation"} {
		for _, env := range []string{"", "PAWNS_GC_STRESS=1", "PAWNS_GC_STRESS=37"} {
			if s := p.measure(t, invocation{args: name, env: env}); s.minor+s.major == 0 {
				t.Errorf("%s %s never collected", env, name)
			}
		}
	}
}

func (p program) testLargeData(t *testing.T) {
	if s := p.measure(t, invocation{args: "long-list"}); s.peak > 200*megabyte {
		t.Errorf("a list of 160 MB took %d bytes", s.peak)
	}
	// Each collection reads the whole stack, so they must grow rarer as it deepens.
	if s := p.measure(t, invocation{args: "deep-tree"}); s.minor+s.major > 15 {
		t.Errorf("a deep recursion was scanned %d times", s.minor+s.major)
	}
}

func (p program) testDeadData(t *testing.T) {
	bound := 20 * megabyte
	if p.boehm {
		bound = 64 * megabyte // It follows a stale pointer into a free cell too.
	}
	if s := p.measure(t, invocation{args: "path-copying"}); s.peak > bound {
		t.Errorf("stale words on the stack kept a heap of %d bytes", s.peak)
	}
	if !p.boehm {
		// The heap has room for one of the scenario's arrays, but not for two.
		p.expect(t, invocation{args: "stale-pointer", env: "PAWNS_HEAP_MAX=40m"}, outcome{})
	}
	p.expect(t, invocation{args: "barrier", env: "PAWNS_HEAP_MAX=512k"}, outcome{})
}

func (p program) testStatistics(t *testing.T) {
	if s := p.measure(t, invocation{args: "thousand-cells"}); s.allocated != 16000 || s.minor+s.major != 0 {
		t.Errorf("1000 cells of two words: %+v", s)
	}
	s := p.measure(t, invocation{args: "thousand-cells", env: "PAWNS_GC_STRESS=10"})
	if s.allocated != 16000 || s.minor+s.major != 100 || (s.minor == 0) != p.boehm || s.major == 0 {
		t.Errorf("1000 cells, collecting every 10: %+v", s)
	}
	if s := p.measure(t, invocation{args: "c-globals"}); s.minor != 0 {
		t.Errorf("%d minor collections with hand-written C", s.minor)
	}
}

func (p program) testPrimitives(t *testing.T) {
	long := strings.Repeat("x", 100000)
	for _, env := range []string{"", "PAWNS_GC_STRESS=1"} {
		p.expect(t, invocation{args: "strings", env: env}, outcome{stdout: "-9223372036854775808a\x00b|x-7\n"})
		p.expect(t, invocation{args: "arrays", env: env}, outcome{})
		p.expect(t, invocation{args: "arguments '' 'b c'", env: env}, outcome{stdout: "arguments||b c|", status: 3})
		p.expect(t, invocation{args: "input", env: env, stdin: "\xff \n\t" + long + " a\x00b\n\n" + long},
			outcome{stdout: "255\n" + long + "| a\x00b\n|\n|" + long + "|||-1\n"})
	}
}

func (p program) testFailures(t *testing.T) {
	for _, test := range []struct{ args, env, message string }{
		{"case", "", "a.pawns:2:3: error: no case matches\n"},
		{"division", "", "a.pawns:2:3: error: division by zero\n"},
		{"index", "", "a.pawns:2:3: error: index -1 is out of bounds for size 4\n"},
		{"size", "", "a.pawns:2:3: error: array size -5 is negative\n"},
		{"error", "", "a.pawns:2:3: error: 100%\\nsure\n"},
		{"endless-recursion", "PAWNS_STACK_MAX=32m", stackOverflow},
		{"endless-recursion", "PAWNS_STACK_MAX=64k", stackOverflow},
		{"endless-list", "PAWNS_HEAP_MAX=16M", outOfMemory},
		{"endless-list", "PAWNS_HEAP_MAX=64k", outOfMemory},
		{"huge-array", "", outOfMemory},
	} {
		p.expect(t, invocation{args: test.args, env: test.env}, outcome{"1\n", test.message, 1})
	}
	p.expect(t, invocation{args: "strings >&-"},
		outcome{"", "error: cannot write to standard output: Bad file descriptor\n", 1})
	p.expect(t, invocation{args: "input <&-"},
		outcome{"", "error: cannot read standard input: Bad file descriptor\n", 1})
}

func (p program) testBadSettings(t *testing.T) {
	for _, env := range []string{"PAWNS_HEAP_MAX=lots", "PAWNS_HEAP_MAX=1mb", "PAWNS_HEAP_MAX=99999999999999g",
		"PAWNS_STACK_MAX=0", "PAWNS_STACK_MAX=-1m", "PAWNS_GC_STRESS=1x", "PAWNS_GC_STATS=3"} {
		name, _, _ := strings.Cut(env, "=")
		got := p.run(t, invocation{args: "strings", env: env})
		if got.status != 1 || got.stdout != "" || !strings.HasPrefix(got.stderr, "error: "+name+" must be ") {
			t.Errorf("%s: %+v", env, got)
		}
	}
}

func (p program) testSystemLimits(t *testing.T) {
	if goruntime.GOOS != "linux" {
		t.Skip("needs ulimit -v and /proc")
	}
	const limit = "ulimit -v 65536"
	p.expect(t, invocation{args: "barrier", setup: limit}, outcome{})
	p.expect(t, invocation{args: "endless-list", setup: limit}, outcome{"1\n", outOfMemory, 1})
	p.expect(t, invocation{args: "endless-recursion", setup: limit}, outcome{"1\n", stackOverflow, 1})
	if !p.boehm { // which gives memory back when it sees fit
		p.expect(t, invocation{args: "release"}, outcome{})
	}
}
