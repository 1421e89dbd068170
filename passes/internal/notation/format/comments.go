package format

// The printer goes through the source in order. Wherever a line may break it takes the
// comments that it has passed, so each comes out once, at or just after its place.

import (
	"strings"

	"pawns/ir/surface"
	"pawns/passes/internal/notation/format/doc"
)

type printer struct {
	*text
	pending  []comment
	declEnd  int
	brackets int // how many are open
}

// take removes the next comments for as long as they are wanted.
func (p *printer) take(wanted func(comment) bool) []comment {
	n := 0
	for n < len(p.pending) && wanted(p.pending[n]) {
		n++
	}
	taken := p.pending[:n]
	p.pending = p.pending[n:]
	return taken
}

func (p *printer) takeBefore(offset int) []comment {
	return p.take(func(c comment) bool { return c.Start < offset })
}

func (p *printer) hasCommentBefore(offset int) bool {
	return len(p.pending) > 0 && p.pending[0].Start < offset
}

// gap is where a line may break inside a statement or declaration, before what starts at next.
func (p *printer) gap(line doc.Doc, next int) doc.Doc {
	if !p.hasCommentBefore(next) {
		return line
	}
	sign := p.introducer(next)
	return p.place(p.take(func(c comment) bool { return c.Start < next && (c.Start < sign || !p.leads(c)) }), line, false)
}

// firstGap is the gap before a block. No comment may start that line, as it would move the block's column.
func (p *printer) firstGap(line doc.Doc, next int) doc.Doc {
	return p.place(p.takeBefore(p.inside(next)), line, false)
}

// itemGap is the gap between statements, alternatives or declarations. It keeps a blank line.
func (p *printer) itemGap(line doc.Doc, next int) doc.Doc {
	comments, start := p.takeBefore(p.inside(next)), next
	if i := p.opening(next); i < len(p.tokens) && (len(comments) == 0 || comments[len(comments)-1].End <= p.tokens[i].Start) {
		start = p.tokens[i].Start
	}
	if p.hasBlankLineBefore(start) {
		return doc.Concat(p.place(comments, doc.Break(), true), doc.Break())
	}
	return p.place(comments, line, true)
}

// place puts comments before a line, which must then break unless all are short and follow code.
func (p *printer) place(comments []comment, line doc.Doc, keepFirstBlank bool) doc.Doc {
	placed, endsLine := p.lines(comments, keepFirstBlank)
	if endsLine {
		line = doc.Break()
	}
	return doc.Concat(placed, line)
}

// lines puts comments after the code so far: beside it if they were, and the rest below.
func (p *printer) lines(comments []comment, keepFirstBlank bool) (placed doc.Doc, endsLine bool) {
	var parts []doc.Doc
	inRemark := false
	for i, c := range comments {
		switch beside := !endsLine && p.trails(c); {
		case beside && strings.HasPrefix(c.words, "{-"):
			parts, endsLine = append(parts, doc.Text(" "+c.words)), !c.isShort()
		case beside:
			parts, endsLine, inRemark = append(parts, doc.Remark(c.words)), true, true
		case inRemark && p.continues(comments[i-1], c):
			parts = append(parts, doc.Break(), doc.Remark(c.words))
		default:
			if (keepFirstBlank || endsLine) && p.hasBlankLineBefore(c.Start) {
				parts = append(parts, doc.Break())
			}
			parts, endsLine, inRemark = append(parts, doc.Break(), doc.Comment(c.words)), true, false
		}
	}
	return doc.Concat(parts...), endsLine
}

// closing takes the comments that stand below the last line of something, in its column or
// further right. The caller sees to it that a line break comes next.
func (p *printer) closing(column, end int) doc.Doc {
	count, inRemark := 0, false
	for i, c := range p.pending {
		if p.brackets > 0 || !p.follows(end, c) {
			break
		}
		if inRemark = p.trails(c) || inRemark && p.continues(p.pending[i-1], c); inRemark {
			continue
		}
		if p.file.At(c.Start).Column() < max(column, 2) {
			break
		}
		count = i + 1
	}
	placed, _ := p.lines(p.pending[:count], true)
	p.pending = p.pending[count:]
	return placed
}

// led prints something after the short comments that lead up to it.
func (p *printer) led(s *surface.Span, print func() doc.Doc) doc.Doc {
	var parts []doc.Doc
	for _, c := range p.take(func(c comment) bool { return c.Start < s.Pos.Offset && c.isShort() }) {
		parts = append(parts, doc.Prefix(c.words))
	}
	if parts == nil {
		return print()
	}
	return doc.Concat(append(parts, doc.Align(print()))...)
}

// sign prints a keyword or bracket after the short comments that follow the code up to an offset.
func (p *printer) sign(end int, sign string) doc.Doc {
	next := p.tokenFrom(end)
	placed, _ := p.lines(p.take(func(c comment) bool {
		return c.isShort() && p.tokenFrom(c.Start) <= next && p.trails(c) && p.leads(c)
	}), false)
	return doc.Concat(placed, doc.Text(sign))
}

// uncommented prints something inside which no comment may stand.
func (p *printer) uncommented(print func() doc.Doc) doc.Doc {
	pending := p.pending
	p.pending = nil
	defer func() { p.pending = pending }()
	return print()
}
