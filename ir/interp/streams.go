package interp

import (
	"bufio"
	"cmp"
	"io"
	"os"
	"strings"

	"pawns/ir/source"
)

type streams struct {
	in  *bufio.Reader
	out *bufio.Writer
	// byLine says that the output is a terminal, which sees each line at once.
	byLine    bool
	transfers int64 // reads and writes so far
}

const endOfInput = -1

func newStreams(o Options) streams {
	s := streams{
		in:  bufio.NewReader(cmp.Or[io.Reader](o.Stdin, strings.NewReader(""))),
		out: bufio.NewWriter(cmp.Or(o.Stdout, io.Discard)),
	}
	if file, ok := o.Stdout.(*os.File); ok {
		info, err := file.Stat()
		s.byLine = err == nil && info.Mode()&os.ModeCharDevice != 0
	}
	return s
}

func cannotWrite(err error) halt {
	return failure(source.Pos{}, "cannot write to standard output: %v", err)
}

func (s *streams) print(text string) {
	s.transfers++
	_, err := s.out.WriteString(text)
	if err == nil && s.byLine && strings.Contains(text, "\n") {
		err = s.out.Flush()
	}
	if err != nil {
		panic(cannotWrite(err))
	}
}

func (s *streams) nextByte() int {
	if s.transfers++; s.in.Buffered() == 0 {
		s.out.Flush() // Show any prompt before waiting. The writer remembers an error.
	}
	b, err := s.in.ReadByte()
	if err == io.EOF {
		return endOfInput
	} else if err != nil {
		panic(failure(source.Pos{}, "cannot read standard input: %v", err))
	}
	return int(b)
}

func (s *streams) nextLine() string {
	var line []byte
	for b := s.nextByte(); b != endOfInput; b = s.nextByte() {
		if line = append(line, byte(b)); b == '\n' {
			break
		}
	}
	return string(line)
}

func (s *streams) nextWord() string {
	var word []byte
	for b := s.nextByte(); b != endOfInput; b = s.nextByte() {
		if isSpace := b == ' ' || '\t' <= b && b <= '\r'; !isSpace {
			word = append(word, byte(b))
		} else if len(word) > 0 {
			s.in.UnreadByte()
			break
		}
	}
	return string(word)
}
