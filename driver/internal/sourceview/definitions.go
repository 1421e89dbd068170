package sourceview

import (
	"slices"
	"strings"

	"pawns/driver/internal/report"
	"pawns/ir/core"
	"pawns/ir/source"
	"pawns/ir/surface"
	"pawns/passes"
)

// lines is a run of a file, both ends included.
type lines struct {
	file        *source.File
	first, last int
}

func linesOf(span surface.Span) lines {
	if !span.Pos.IsValid() {
		return lines{}
	}
	return lines{span.Pos.File, span.Pos.Line(), span.Pos.File.At(max(span.Pos.Offset, span.End-1)).Line()}
}

// declaration widens the lines of a type to its name and its clauses. Only the first line of those is not indented.
func (l lines) declaration() lines {
	goesOn := func(line int) bool {
		text := l.file.LineText(line)
		return strings.TrimSpace(text) != "" && strings.TrimLeft(text, " \t") != text
	}
	for l.first > 1 && goesOn(l.first) {
		l.first--
	}
	for l.file != nil && l.last < report.LineCount(l.file) && goesOn(l.last+1) {
		l.last++
	}
	return l
}

func (l lines) has(file *source.File, line int) bool {
	return l.file == file && l.first <= line && line <= l.last
}

// definition is a function as the user knows it.
type definition struct {
	name, source    string // as in core.Func
	text, signature lines  // for a copy, text is its name in the renaming
	isForeign       bool
	// body is where the statements stand. For a copy that a renaming made, that is the text of original.
	body     lines
	original *definition
	funcs    []*core.Func // it and its lambdas, if it has no error
}

// definitions returns those of a unit that has got as far as Core.
func definitions(unit *passes.Unit) (all []*definition) {
	named := map[string]*definition{}
	if unit.Surface == nil { // It was read from a dump, which is then its source.
		for _, f := range unit.Core.Funcs {
			if f.Body != nil {
				span := surface.Span{Pos: f.Pos}
				core.Walk(f.Body, func(n core.Node) { span.End = max(span.End, n.At().Pos.Offset+1) })
				all = append(all, &definition{name: f.Name, source: f.Source, text: linesOf(span), body: linesOf(span), funcs: []*core.Func{f}})
			}
		}
		return all
	}
	copies := map[*definition]source.Pos{}
	for _, m := range unit.Surface.Modules {
		for _, f := range m.Funcs {
			if f.Lifted || !f.Pos.IsValid() {
				continue
			}
			d := &definition{name: f.Name.Text, source: f.Source, text: linesOf(f.Span), body: linesOf(f.Span), isForeign: f.Foreign != nil}
			if f.Signature != nil {
				d.signature = linesOf(*f.Signature.At()).declaration()
			}
			if f.Body != nil && f.Body.Pos.IsValid() && !contains(f.Span, f.Body.Pos) {
				copies[d], d.body = f.Body.Pos, linesOf(f.Body.Span)
			}
			all, named[d.name] = append(all, d), d
		}
	}
	for d, pos := range copies {
		if i := slices.IndexFunc(all, func(o *definition) bool { return !copies[o].IsValid() && o.text.has(pos.File, pos.Line()) }); i >= 0 {
			d.original, d.body = all[i], all[i].text
		}
	}
	var host *definition
	for _, f := range unit.Core.Funcs { // Lambdas follow their host.
		if d := named[f.Name]; d != nil {
			host = d
		}
		if host != nil && f.Body != nil && f.Source == host.source {
			host.funcs = append(host.funcs, f)
		}
	}
	return all
}

func contains(span surface.Span, pos source.Pos) bool {
	return span.Pos.File == pos.File && span.Pos.Offset <= pos.Offset && pos.Offset < span.End
}
