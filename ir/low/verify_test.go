package low_test

import (
	"strings"
	"testing"

	"pawns/ir/low"
	"pawns/ir/source"
)

// Each case changes one line of a program that verifies.
type change struct{ old, new, fault string }

func expectFaults(t *testing.T, program string, changes []change) {
	t.Helper()
	if _, _, err := low.Read(source.NewFile("sound.ir", program)); err != nil {
		t.Fatal(err)
	}
	for _, c := range changes {
		_, _, err := low.Read(source.NewFile("changed.ir", strings.Replace(program, c.old, c.new, 1)))
		if err == nil || !strings.Contains(err.Error(), c.fault) {
			t.Errorf("with `%s` for `%s`: got %v, want %q", c.new, c.old, err, c.fault)
		}
	}
}

func TestFillMustFollowItsCell(t *testing.T) {
	const loose = "needs a barrier"
	expectFaults(t, `%ir 1 Low
root slot
func same
  b0(%x.0):
    return %x.0
func finish
  b0(%hole.0, %value.1):
    fill %hole.0, 0, %value.1
    return 0
func build
  b0(%value.0):
    %cell.1 = new 0, %value.0, 0
    %hole.2 = add %cell.1, 8
    store root:slot, 0, %hole.2
    %3 = add %hole.2, 0
    %4 = call func:finish, %3, %value.0
    return %cell.1
`, []change{
		{"add %hole.2, 0", "load root:slot, 0", loose},
		{"add %hole.2, 0", "call func:same, %hole.2", loose},
		{"store root:slot, 0, %hole.2", "store root:slot, 0, func:finish", loose},
		{"root slot", "root slot\nexport func:finish", loose},
	})
}

func TestLivePointersMustBeRoots(t *testing.T) {
	expectFaults(t, `%ir 1 Machine
rooted
func walk
  b0(%list.0, %n.1 int):
    grow 1
    hold 1, %list.0
    jump b1()
  b1():
    %2 = call runtime:pw_show_int, %n.1
    branch eq %2, 0 -> b2, b3
  b2():
    keep %n.1
    jump b1()
  b3():
    %3 = load %list.0, 0
    grow -1
    return %3
`, []change{
		{"hold 1, %list.0", "hold 1, 0", "%list.0 is live while the collector may run"},
		{"%n.1 int", "%n.1", "%n.1 is live while the collector may run"},
		{"hold 1,", "hold 2,", "goes below the function's part"},
		{"keep %n.1", "hold 1, 0", "the loop at b1 takes %list.0 off the root stack"},
		{"keep %n.1", "grow 1", "two heights at b1"},
		{"grow -1", "keep %n.1", "leaves words on the root stack"},
		{"load %list.0", "load %n.1", "is a number, and is used as an address"},
		{"rooted\n", "", "malformed instruction: grow 1"},
	})
}
