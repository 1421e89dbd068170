package runtime_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	goruntime "runtime"
	"strings"
	"testing"
	"testing/fstest"
	"time"
)

func needLinux(t *testing.T) {
	t.Helper()
	if goruntime.GOOS != "linux" {
		t.Skip("needs Linux's account of memory")
	}
}

// scan runs a scenario and reads the numbers that it prints.
func (p program) scan(t *testing.T, how invocation, numbers ...*int) outcome {
	t.Helper()
	got := p.run(t, how)
	printed := strings.NewReader(got.stdout)
	for _, number := range numbers {
		if _, err := fmt.Fscan(printed, number); err != nil {
			t.Fatalf("%s %s: %+v", how.env, how.args, got)
		}
	}
	return got
}

func (p program) testPrompts(t *testing.T) {
	ctx, cancel := context.WithTimeout(t.Context(), 20*time.Second)
	defer cancel()
	command := exec.CommandContext(ctx, p.path, "dialogue")
	input, err1 := command.StdinPipe()
	output, err2 := command.StdoutPipe()
	if err := errors.Join(err1, err2, command.Start()); err != nil {
		t.Fatal(err)
	}
	// The last line is waited for when a part of it has been read.
	for _, turn := range []struct{ prompt, answer string }{{"a", "1"}, {"1b", " word\n"}, {"word\n", "one\nt"}, {"one\n", "wo\n"}, {"two\n", ""}} {
		got := make([]byte, len(turn.prompt))
		if _, err := io.ReadFull(output, got); err != nil || string(got) != turn.prompt {
			t.Fatalf("waiting for %q: got %q, %v", turn.prompt, got, err)
		}
		if turn.answer != "" {
			if _, err := io.WriteString(input, turn.answer); err != nil {
				t.Fatal(err)
			}
		}
	}
	if err := command.Wait(); err != nil {
		t.Error(err)
	}

	file := filepath.Join(t.TempDir(), "input")
	if err := os.WriteFile(file, []byte(strings.Repeat(strings.Repeat("x", 999)+"\n", 100)), 0o666); err != nil {
		t.Fatal(err)
	}
	p.expect(t, invocation{args: "filter < '" + file + "'"}, outcome{})
}

func (p program) testLongLines(t *testing.T) {
	needLinux(t)
	const (
		env   = "PAWNS_HEAP_MAX=32m"
		most  = (32 + 8) * 1024 // in KB
		piece = 256*1024 - 8
	)
	alphabet := strings.Repeat("abcdefghijklmnopqrstuvwxyz", 2*megabyte)
	for _, unit := range []string{"line", "word"} {
		var length, peak int
		for _, size := range []int{piece, piece + 1, 2 * piece, 24 * megabyte} {
			got := p.scan(t, invocation{args: "long-text " + unit + " 0", env: env, stdin: alphabet[:size]}, &length, &peak)
			if got.status != 0 || length != size || peak > most {
				t.Errorf("a %s of %d bytes: %+v", unit, size, got)
			}
		}
		for kept, size := range map[int]int{0: len(alphabet), 20: 24 * megabyte} {
			got := p.scan(t, invocation{args: fmt.Sprint("long-text ", unit, " ", kept), env: env, stdin: alphabet[:size]}, &peak)
			if got.stderr != outOfMemory || peak > most {
				t.Errorf("a %s of %d bytes, beside %d MB: %+v", unit, size, kept, got)
			}
		}
	}
}

func (p program) testControlGroups(t *testing.T) {
	const (
		groups, mounts = "proc/self/cgroup", "proc/self/mountinfo"
		other          = "22 1 8:1 / / rw - ext4 /dev/sda1 rw\n"
		v2             = other + "30 22 0:26 / /sys/fs/cgroup rw shared:4 - cgroup2 cgroup2 rw,nsdelegate\n"
		v1             = other + "31 22 0:27 / /v1/cpu rw - cgroup cgroup rw,cpu\n32 22 0:28 / /v1/mem rw - cgroup cgroup rw,blkio,memory\n"
		unlimited      = "9223372036854771712\n"
	)
	var machine int
	p.scan(t, invocation{args: "memory-quota '" + t.TempDir() + "'"}, &machine)
	for _, test := range []struct {
		name  string
		want  int
		files map[string]string
	}{
		{"v2, in a namespace", 100, map[string]string{groups: "0::/\n", mounts: v2, "sys/fs/cgroup/memory.max": "100\n"}},
		{"v2, nested", 100, map[string]string{groups: "0::/a/b:c/d/e\n", mounts: v2,
			"sys/fs/cgroup/a/memory.max": "300\n", "sys/fs/cgroup/a/b:c/memory.max": "100\n", "sys/fs/cgroup/a/b:c/d/memory.max": "200\n",
			"sys/fs/cgroup/a/b:c/d/e/memory.max": "max\n", "sys/fs/cgroup/a/sibling/memory.max": "1\n", "sys/fs/memory.max": "1\n"}},
		{"v2, no limit", machine, map[string]string{groups: "0::/a\n", mounts: v2, "sys/fs/cgroup/a/memory.max": "max\n"}},
		{"v2, outside the namespace", machine, map[string]string{groups: "0::/../a\n", mounts: v2, "sys/fs/cgroup/memory.max": "1\n"}},
		{"v1, beside v2", 100, map[string]string{groups: "5:cpu:/c\n4:blkio,memory:/a/b\n0::/\n", mounts: v1 + v2,
			"v1/mem/a/memory.limit_in_bytes": "100\n", "v1/mem/a/b/memory.limit_in_bytes": unlimited,
			"v1/mem/c/memory.limit_in_bytes": "1\n", "v1/cpu/a/memory.limit_in_bytes": "1\n"}},
		{"v1, no limit", machine, map[string]string{groups: "4:memory:/\n", mounts: v1, "v1/mem/memory.limit_in_bytes": unlimited}},
		{"v1, limited out of sight", 100, map[string]string{groups: "4:memory:/\n", mounts: v1,
			"v1/mem/memory.limit_in_bytes": unlimited, "v1/mem/memory.stat": "cache 1\nhierarchical_memory_limit 100\n"}},
		{"a part of the tree, with spaces", 100, map[string]string{groups: "4:memory:/box 12/job\n",
			mounts:                                `1 0 0:1 /box\0401 /wrong rw - cgroup none rw,memory` + "\n" + `2 0 0:1 /box\04012 /my\040groups rw - cgroup none rw,memory` + "\n",
			"my groups/job/memory.limit_in_bytes": "100\n", "wrong/memory.limit_in_bytes": "1\n"}},
		{"no proc", 100, map[string]string{"sys/fs/cgroup/memory/memory.limit_in_bytes": "100\n"}},
		{"malformed", machine, map[string]string{groups: "\n:\n0::/" + strings.Repeat("a/", 5000) + "\n4:memory:",
			mounts: "\n - \n - cgroup\n1 2 - cgroup2\n1 2 3 \\ \\1 - cgroup2 x\n" + v2 + v1, "v1/mem/memory.limit_in_bytes": "lots"}},
	} {
		root, files := t.TempDir(), fstest.MapFS{}
		for name, text := range test.files {
			files[name] = &fstest.MapFile{Data: []byte(text)}
		}
		if err := os.CopyFS(root, files); err != nil {
			t.Fatal(err)
		}
		var got int
		if p.scan(t, invocation{args: "memory-quota '" + root + "'"}, &got); got != test.want {
			t.Errorf("%s: the quota is %d, want %d", test.name, got, test.want)
		}
	}
}

func (p program) testDefaultLimits(t *testing.T) {
	needLinux(t)
	scenario := "fill-everything boxed"
	if p.boehm {
		scenario = "fill-everything plain" // Nothing limits its mark stack.
	}
	for _, test := range []struct {
		memory int
		env    string
	}{{24 * megabyte, ""}, {128 * megabyte, ""}, {64 * megabyte, "PAWNS_STACK_MAX=20m"}, {64 * megabyte, "PAWNS_HEAP_MAX=39m"}} {
		var stack, heap, peak int
		p.scan(t, invocation{args: fmt.Sprint("limits-within ", test.memory), env: test.env}, &stack, &heap)
		got := p.scan(t, invocation{args: scenario, env: fmt.Sprintf("PAWNS_STACK_MAX=%d PAWNS_HEAP_MAX=%d", stack, heap)}, &peak)
		if got.stderr != outOfMemory || peak*1024 > test.memory || 2*stack+heap < test.memory/2 {
			t.Errorf("%s in %d bytes, a stack of %d and a heap of %d: %+v", test.env, test.memory, stack, heap, got)
		}
		t.Logf("%s in %d KB, the peak is %d KB", test.env, test.memory/1024, peak)
	}
}

func (p program) testUnprobedFrames(t *testing.T) {
	p.expect(t, invocation{args: "unprobed-frame 4", env: "PAWNS_STACK_MAX=5m"}, outcome{stdout: "1\n"})
	for _, megabytes := range []string{"4", "30"} {
		p.expect(t, invocation{args: "unprobed-frame " + megabytes, env: "PAWNS_STACK_MAX=1m"}, outcome{"", stackOverflow, 1})
	}
}
