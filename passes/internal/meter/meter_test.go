package meter

import (
	"strings"
	"testing"

	"pawns/ir/fault"
	"pawns/ir/limits"
)

func TestALimitStopsOnlyTheWorkThatPassesIt(t *testing.T) {
	var m Meter
	m.Spend(2 * limits.AliasWork) // Nothing is counted out here.
	var inner string
	outer := m.Within(func() {
		inner = m.Within(func() {
			defer fault.In("f")
			m.Keep(limits.AliasBytes)
		})
		m.Keep(1)
		m.Spend(limits.AliasWork)
	})
	if !strings.Contains(inner, "MiB") || outer != "" {
		t.Errorf("got %q inside %q", inner, outer)
	}
	if enough, tooMany := m.Within(func() { m.Spend(limits.AliasWorkEach) }), m.Within(func() { m.Spend(limits.AliasWorkEach + 1) }); enough != "" || !strings.Contains(tooMany, "steps") {
		t.Errorf("with the steps used up, later functions give %q and %q", enough, tooMany)
	}
}
