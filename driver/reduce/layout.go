package reduce

import (
	"slices"
	"strings"
)

// The stages in this file go by lines and their indentation, so they work on a text that does not parse.

// declarations cuts whole declarations. A function and its signature go together.
func declarations(p *program) []cut {
	var groups [][]span
	var current int
	byName := map[string]int{}
	for i, t := range p.tokens {
		if i == 0 || p.text[t.from-1] == '\n' && !strings.Contains(closers, t.text) {
			group, known := byName[t.text]
			if !known || !isWordByte(t.text[0]) || slices.Contains([]string{"data", "type", "import", "export", "renaming"}, t.text) {
				group, groups = len(groups), append(groups, nil)
			}
			current, byName[t.text] = group, group
			groups[current] = append(groups[current], t.span)
		}
		groups[current][len(groups[current])-1].to = t.to
	}
	remove := func(first, end int) cut { return p.without(slices.Concat(groups[first:end]...)...) }
	return append([]cut{p.with(span{0, len(p.text)}, "")}, halving(len(groups), remove)...)
}

// comments cuts comments and blank lines: all at once, unless some of them matter.
func comments(p *program) []cut {
	idle, at := slices.Clone(p.comments), 0
	for line := range strings.Lines(p.text) {
		if strings.TrimSpace(line) == "" {
			idle = append(idle, span{at, at + len(line)})
		}
		at += len(line)
	}
	return append([]cut{p.without(idle...)}, halving(len(idle), func(first, end int) cut { return p.without(idle[first:end]...) })...)
}

// block is a line, and the lines below it that are indented further.
type block struct {
	span
	indentation int
	inner       []*block
}

// blocks cuts blocks, the outer ones first, and puts the inside of each in its place.
func blocks(p *program) (cuts []cut) {
	whole := &block{indentation: -1}
	open, at := []*block{whole}, 0
	for line := range strings.Lines(p.text) {
		if b := (&block{indentation: indentation(line)}); strings.TrimSpace(line) != "" {
			open = slices.DeleteFunc(open, func(outer *block) bool { return outer.indentation >= b.indentation })
			parent := open[len(open)-1]
			b.from, parent.inner, open = at+b.indentation, append(parent.inner, b), append(open, b)
			for _, outer := range open {
				outer.to = at + len(strings.TrimSuffix(line, "\n"))
			}
		}
		at += len(line)
	}
	for queue := []*block{whole}; len(queue) > 0; queue = append(queue[1:], queue[0].inner...) {
		b := queue[0]
		cuts = append(cuts, halving(len(b.inner), func(first, end int) cut { return p.without(span{b.inner[first].from, b.inner[end-1].to}) })...)
		if len(b.inner) > 0 && b != whole && p.tree == nil { // With a tree, expressions does this better.
			cuts = append(cuts, p.hoisting(b.span, span{b.inner[0].from, b.to}))
		}
	}
	return cuts
}
