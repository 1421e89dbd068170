package toolchain

import (
	"fmt"
	"slices"
)

// ProfileWords is the length of the runtime's pw_profile_counters for a program that needs
// some words. It is whole pages, and has few values, since each has a runtime of its own.
func ProfileWords(needed int) int {
	words := 8192
	for words < needed {
		words *= 2
	}
	return words
}

// Profile makes cc build programs that record a profile in some words of counters. The tables
// of lines and frames that it adds change no instruction.
func (cc *CC) Profile(words int, handWrittenC bool) {
	maySleep := "-DPW_PROFILE_MAY_SLEEP=0"
	if cc.profiled = true; handWrittenC {
		maySleep = "-DPW_PROFILE_MAY_SLEEP=1"
	}
	cc.flags = slices.Concat(cc.flags, []string{"-g1", "-fasynchronous-unwind-tables", maySleep, fmt.Sprint("-DPW_PROFILE_WORDS=", ProfileWords(words))})
}

// countAllocators has the linker send the calls of each allocator through the recorder.
const countAllocators = "-Wl,--wrap=pw_allocate,--wrap=pw_allocate_atomic,--wrap=pw_allocate_untouched"
