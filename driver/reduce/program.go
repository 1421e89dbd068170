package reduce

import (
	"cmp"
	"slices"
	"strings"

	"pawns/driver"
	"pawns/ir/source"
	"pawns/ir/surface"
	"pawns/passes"
)

// program is a text, and as much of its structure as can be made out.
type program struct {
	text     string
	classic  bool
	tree     *surface.Module // nil if the text does not parse
	tokens   []token
	comments []span
}

// span is the bytes of a text from one offset up to another.
type span struct{ from, to int }

// version returns a file like the original, with another text.
func version(original *source.File, text string) *source.File {
	file := source.NewFile(original.Name, text)
	if file.NotationGiven = original.NotationGiven; file.NotationGiven {
		file.Notation = original.Notation
	}
	return file
}

func read(original *source.File, text string) *program {
	file, parser := version(original, text), &driver.Compiler{Pipeline: passes.Pipeline()[:1]}
	parse := parser.Pipeline[0].Run
	parser.Pipeline[0].Run = func(u *passes.Unit) error {
		u.Loader = noPrelude{u.Loader}
		return parse(u)
	}
	result, err := parser.Check(file)
	p := &program{text: text, classic: file.Notation == source.Classic}
	if err == nil {
		modules := result.Unit.Surface.Modules
		p.tree = modules[len(modules)-1]
	}
	p.tokens, p.comments = scan(text, p.classic)
	return p
}

// noPrelude spares the parser most of its work on a small program.
type noPrelude struct{ source.Loader }

func (noPrelude) Prelude() *source.File { return source.NewFile("prelude.pawns", "") }

func (p *program) parsesLike(other *program) bool {
	return p.tree != nil && (p.classic == other.classic || len(p.tokens) == 0)
}

// isSmallerThan is an order with no endless descent. A name weighs more than `()` or `0`,
// since a program that does without it may do without its definition.
func (p *program) isSmallerThan(other *program) bool {
	return cmp.Or(p.weight()-other.weight(), len(p.text)-len(other.text)) < 0
}

func (p *program) weight() int {
	weight := len(p.tokens)
	for _, t := range p.tokens {
		if t.text != "0" && isWordByte(t.text[0]) {
			weight += 2
		}
	}
	return weight
}

func (p *program) lineStart(offset int) int { return strings.LastIndexByte(p.text[:offset], '\n') + 1 }

// without is the cut that removes some spans, and each line that they leave blank.
func (p *program) without(spans ...span) cut {
	return func() string {
		var kept []byte
		at := 0
		for _, s := range slices.SortedFunc(slices.Values(spans), func(a, b span) int { return a.from - b.from }) {
			kept, at = append(kept, p.text[at:max(at, s.from)]...), max(at, s.to)
			rest, _, _ := strings.Cut(p.text[at:], "\n")
			if s.to > s.from && p.text[s.to-1] == '\n' || strings.TrimSpace(rest) != "" {
				continue
			}
			for at += len(rest); len(kept) > 0 && (kept[len(kept)-1] == ' ' || kept[len(kept)-1] == '\t'); {
				kept = kept[:len(kept)-1]
			}
			if len(kept) == 0 || kept[len(kept)-1] == '\n' {
				at = min(at+1, len(p.text))
			}
		}
		return string(kept) + p.text[at:]
	}
}

// with is the cut that puts a text in place of a span.
func (p *program) with(s span, text string) cut {
	return func() string { return p.text[:s.from] + text + p.text[s.to:] }
}

// hoisting is the cut that puts a part of a span in its place. All the lines of the part move
// left by as much as its first, since layout has meaning.
func (p *program) hoisting(outer, inner span) cut {
	return func() string {
		shift := inner.from - p.lineStart(inner.from) - (outer.from - p.lineStart(outer.from))
		lines := strings.Split(p.text[inner.from:inner.to], "\n")
		for i, line := range lines[1:] {
			lines[i+1] = line[max(0, min(shift, indentation(line))):]
		}
		return p.with(outer, strings.Join(lines, "\n"))()
	}
}

func indentation(line string) int { return len(line) - len(strings.TrimLeft(line, " \t")) }

// halving lists cuts of a sequence of n items: each half, then each quarter, and so on down to each item.
// Later ones go first, because they tend to use the earlier.
func halving(n int, remove func(first, end int) cut) (cuts []cut) {
	for size := (n + 1) / 2; size > 0; size /= 2 {
		for end := n; end > 0; end -= size {
			cuts = append(cuts, remove(max(0, end-size), end))
		}
	}
	return cuts
}
