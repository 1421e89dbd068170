package bench

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"hash"
	"strings"
)

// output takes all that a program prints, in bounded memory.
type output struct {
	start  []byte
	digest hash.Hash
}

func newOutput(text []byte) *output {
	o := &output{digest: sha256.New()}
	o.Write(text)
	return o
}

func (o *output) Write(text []byte) (int, error) {
	const kept = 1 << 20
	o.start = append(o.start, text[:min(len(text), kept-len(o.start))]...)
	return o.digest.Write(text)
}

// difference says where o departs from want, or is "" if it does not.
func (o *output) difference(want *output) string {
	if bytes.Equal(o.digest.Sum(nil), want.digest.Sum(nil)) {
		return ""
	}
	got, wanted := strings.SplitAfter(string(o.start), "\n"), strings.SplitAfter(string(want.start), "\n")
	for i := range min(len(got), len(wanted)) {
		if got[i] != wanted[i] {
			return fmt.Sprintf("line %d is %.80q, not %.80q", i+1, got[i], wanted[i])
		}
	}
	return "after the first megabyte"
}

// tail keeps the end of a stream.
type tail []byte

func (t *tail) Write(text []byte) (int, error) {
	const kept = 2048
	*t = append(*t, text...)
	*t = (*t)[max(0, len(*t)-kept):]
	return len(text), nil
}
