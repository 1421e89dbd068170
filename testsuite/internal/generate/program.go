package generate

import (
	"slices"
	"strings"
)

// Program is the lines of a program, and the parts that it can do without.
type Program struct {
	lines []string
	parts []part // inner ones before those around them
}

// part is a statement or a declaration. Giving it up never moves another line.
type part struct {
	first, end int
	// plain can stand in for it: it binds the same name, to a value that shares nothing.
	plain string
}

// String returns the text, without the gaps that were left by parts given up.
func (p Program) String() string {
	var text strings.Builder
	for i, line := range p.lines {
		if slices.ContainsFunc(p.parts, func(q part) bool { return q.first == i && q.plain == "" }) && line != "" && text.Len() > 0 {
			text.WriteByte('\n')
		}
		if line != "" {
			text.WriteString(line + "\n")
		}
	}
	return text.String()
}

// with returns the program with one line in place of a part, and of the parts inside it.
func (p Program) with(q part, line string) Program {
	lines := slices.Clone(p.lines)
	clear(lines[q.first:q.end])
	lines[q.first] = line
	inside := func(r part) bool { return q.first <= r.first && r.end <= q.end }
	at := slices.Index(p.parts, q) + 1
	return Program{lines, append(slices.DeleteFunc(slices.Clone(p.parts[:at]), inside), p.parts[at:]...)}
}

// Shrink gives up parts for as long as the program still fails.
func (p Program) Shrink(fails func(Program) bool) Program {
	for shrunk := true; shrunk; {
		shrunk = false
		for _, q := range slices.Backward(p.parts) {
			if !slices.Contains(p.parts, q) {
				continue
			}
			if without := p.with(q, ""); fails(without) {
				p, shrunk = without, true
			} else if plain := p.with(q, q.plain); q.plain != "" && p.lines[q.first] != q.plain && fails(plain) {
				// The plain line can still go, once nothing uses what it binds.
				p.lines, shrunk = plain.lines, true
				p.parts = slices.Insert(plain.parts, 0, q)
			}
		}
	}
	return p
}

func (g *generator) indented(text string) string { return strings.Repeat("    ", g.indent) + text }

func (g *generator) line(text string) { g.out.lines = append(g.out.lines, g.indented(text)) }

// part makes what write writes a part, for which plain can stand in.
func (g *generator) part(plain string, write func()) {
	first := len(g.out.lines)
	write()
	g.endPart(first, plain)
}

func (g *generator) endPart(first int, plain string) {
	g.out.parts = append(g.out.parts, part{first, len(g.out.lines), g.indented(plain)})
}

func (g *generator) declaration(write func()) { g.part("", write) }

// defineBlock writes a function: its signature, its head, and its body below that.
func (g *generator) defineBlock(name, typ, params string, body func()) {
	g.declaration(func() {
		g.line(name + " :: " + typ)
		g.line(name + " " + params + " =")
		g.block(func() {
			g.nesting = 0
			body()
		})
	})
}

// simple writes a statement of one line.
func (g *generator) simple(text, plain string) { g.part(plain, func() { g.line(text) }) }

// block writes indented code in a scope of its own.
func (g *generator) block(write func()) {
	outer := g.scope
	g.variables, g.access = slices.Clone(g.variables), slices.Clone(g.access)
	g.indent++
	g.nesting++
	write()
	g.indent--
	g.scope = outer
}

// arm writes an arm of an if or a case. The head may declare variables.
func (g *generator) arm(head func() string, body func()) {
	g.block(func() {
		g.line(head())
		g.indent++
		body()
		g.indent--
	})
}
