package interp

import (
	"runtime/metrics"
	"unsafe"

	"pawns/ir/source"
)

const (
	valueBytes = int64(unsafe.Sizeof(Value{}))
	frameBytes = int64(unsafe.Sizeof(frame{}))

	stepsPerPoll = 1 << 20
	largeBytes   = 1 << 16 // an allocation that is checked by itself
)

// poll checks the limits on steps and memory, and grants the steps until the next check.
func (m *machine) poll() {
	if m.granted > 0 {
		m.checkHeap(0)
	}
	m.fuel = stepsPerPoll
	if m.Steps > 0 {
		m.fuel = min(m.fuel, m.Steps-m.granted)
	}
	if m.fuel == 0 {
		panic(halt{err: ErrSteps})
	}
	m.granted += m.fuel
}

// reserve is called before an allocation whose size the program chooses.
func (m *machine) reserve(bytes int64) {
	if bytes >= largeBytes {
		m.checkHeap(bytes)
	}
}

func (m *machine) checkHeap(more int64) {
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(live)
	if int64(live[0].Value.Uint64())-m.top.depth+more > m.HeapBytes {
		panic(failure(source.Pos{}, "out of memory (PAWNS_HEAP_MAX sets the limit)"))
	}
}

func stackOverflow() halt {
	return failure(source.Pos{}, "stack overflow (PAWNS_STACK_MAX sets the limit)")
}
