// Package replay gives the same input to several processes, one after another.
package replay

import (
	"io"
	"os"
)

const chunkBytes = 64 << 10

// Input reads its source only a little ahead of the processes, since a pipe may never end.
type Input struct {
	source  *os.File
	start   int64       // where a file stood at first
	seen    [][]byte    // what a pipe has given
	pending chan []byte // has the result of a read that is under way; nil if none is
	ended   bool
}

// New returns the input that starts where source now stands.
func New(source *os.File) *Input {
	start, _ := source.Seek(0, io.SeekCurrent) // A pipe has no position, and needs none.
	return &Input{source: source, start: start}
}

// Open returns the input from its start. Call done before opening it again.
// A terminal is not replayed: each process reads what is typed for it.
func (in *Input) Open() (file *os.File, done func(), err error) {
	info, err := in.source.Stat()
	switch {
	case err == nil && info.Mode().IsRegular():
		_, err := in.source.Seek(in.start, io.SeekStart)
		return in.source, func() {}, err
	case err != nil || info.Mode()&(os.ModeNamedPipe|os.ModeSocket) == 0:
		return in.source, func() {}, nil
	}
	reader, writer, err := os.Pipe()
	if err != nil {
		return nil, nil, err
	}
	stop, stopped := make(chan struct{}), make(chan struct{})
	go func() {
		defer close(stopped)
		defer writer.Close()
		for i := 0; i < len(in.seen) || in.readMore(stop); i++ {
			if _, err := writer.Write(in.seen[i]); err != nil {
				return
			}
		}
	}()
	return reader, func() {
		close(stop)
		reader.Close()
		writer.Close()
		<-stopped
	}, nil
}

// readMore adds to seen, unless the source ends or stop comes first. A read that
// is then still waiting serves the next process.
func (in *Input) readMore(stop <-chan struct{}) bool {
	if in.ended {
		return false
	}
	if in.pending == nil {
		in.pending = make(chan []byte, 1)
		go func(result chan<- []byte) {
			chunk := make([]byte, chunkBytes)
			n, _ := in.source.Read(chunk) // Any error ends the input.
			result <- append([]byte(nil), chunk[:n]...)
		}(in.pending)
	}
	select {
	case chunk := <-in.pending:
		if in.pending, in.ended = nil, len(chunk) == 0; !in.ended {
			in.seen = append(in.seen, chunk)
		}
		return !in.ended
	case <-stop:
		return false
	}
}
