package profile

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"fmt"
	"io"
	"os"
	"slices"

	"pawns/driver/internal/toolchain"
)

// record is what runtime/c/profile/record.c leaves, whose types and sizes these repeat.
type record struct {
	counters []uint64
	modules  []module
	callers  []caller
	samples  []sample
}

const mostModules, callerSlots, mostSamples = 64, 4096 + 1, 32768

type module struct {
	Bias, Start, End uint64
	Path             [1000]byte
}

func (m *module) holds(address uint64) bool { return m.Start <= address && address < m.End }
func (m *module) isBoehm() bool             { return bytes.Contains(m.Path[:], []byte("/libgc.so")) }

type caller struct{ Address, Cells, Words uint64 }

type sample struct {
	Nanoseconds uint64
	Stack       [31]uint64
}

func (s *sample) addresses() []uint64 {
	if end := slices.Index(s.Stack[:], 0); end >= 0 {
		return s.Stack[:end]
	}
	return s.Stack[:]
}

// readRecord returns one with no modules if the program did not get as far as to start it.
func readRecord(file *os.File, counterWords int) (*record, error) {
	r := &record{counters: make([]uint64, toolchain.ProfileWords(counterWords))}
	var head struct {
		ModuleCount, SampleCount uint64
		Modules                  [mostModules]module
		Callers                  [callerSlots]caller
	}
	in := bufio.NewReader(file)
	err := binary.Read(in, binary.NativeEndian, r.counters)
	if err == io.EOF {
		return r, nil
	}
	if err == nil {
		err = binary.Read(in, binary.NativeEndian, &head)
	}
	if err == nil {
		// Hand-written C can overwrite anything, the counts included.
		r.modules, r.callers = head.Modules[:min(head.ModuleCount, mostModules)], head.Callers[:]
		r.samples = make([]sample, min(head.SampleCount, mostSamples))
		err = binary.Read(in, binary.NativeEndian, r.samples)
	}
	if err != nil {
		return nil, fmt.Errorf("cannot read what the program recorded: %w", err)
	}
	return r, nil
}
