package lsp

import (
	"cmp"
	"maps"
	"slices"
	"unicode/utf8"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"pawns/driver/internal/report"
	"pawns/ir/source"
)

// publish checks the documents that have changed, and sends the diagnostics of each of
// them, and of any other file whose diagnostics differ from what the client shows.
func (s *server) publish() {
	if s.phase != running || !s.changed {
		return
	}
	s.changed = false
	lists := map[uri.URI][]protocol.Diagnostic{}
	for u := range s.published {
		lists[u] = nil
	}
	open := map[uri.URI]*document{}
	for _, d := range s.documents {
		open[d.uri], lists[d.uri] = d, nil
	}
	seen := map[string]bool{} // Several programs may have one module in common.
	for _, path := range slices.Sorted(maps.Keys(s.documents)) {
		d := s.documents[path]
		c := s.check(d)
		if c.fault != nil {
			lists[d.uri] = append(lists[d.uri], newDiagnostic(c.fault.Error()+"\nThis is a fault in pawnsc, not in your program."))
		}
		for _, found := range c.Diagnostics {
			u, diagnostic := s.diagnostic(d, found)
			if identity := string(u) + string(encode(diagnostic)); !seen[identity] {
				seen[identity], lists[u] = true, append(lists[u], diagnostic)
			}
		}
	}
	// Empty lists go first: a file that was opened or closed may have had its URI spelled another way.
	fewerFirst := func(a, b uri.URI) int { return cmp.Or(len(lists[a])-len(lists[b]), cmp.Compare(a, b)) }
	for _, u := range slices.SortedFunc(maps.Keys(lists), fewerFirst) {
		params := protocol.PublishDiagnosticsParams{URI: u, Diagnostics: append([]protocol.Diagnostic{}, lists[u]...)}
		d := open[u]
		if d != nil {
			params.Version.Set(d.version)
		}
		if raw := encode(params); s.published[u] != string(raw) || d != nil && d.edited {
			s.send(jsonrpc2.NewNotification(protocol.MethodTextDocumentPublishDiagnostics, raw))
			s.published[u] = string(raw)
		}
		if d != nil {
			d.edited = false
		} else if lists[u] == nil {
			delete(s.published, u)
		}
	}
}

func newDiagnostic(message string) protocol.Diagnostic {
	return protocol.Diagnostic{Severity: protocol.DiagnosticSeverityError, Source: protocol.NewOptional("pawnsc"), Message: protocol.String(printable(message))}
}

// diagnostic translates what the check of root found, and says in which file to show it.
func (s *server) diagnostic(root *document, found *source.Diagnostic) (uri.URI, protocol.Diagnostic) {
	message := found.Message
	var related []protocol.DiagnosticRelatedInformation
	relate := func(pos source.Pos, text string) {
		if v, ok := s.view(pos.File); ok {
			location := protocol.Location{URI: v.uri, Range: v.extent(pos, 0)}
			related = append(related, protocol.DiagnosticRelatedInformation{Location: location, Message: printable(text)})
		} else {
			message += "\nnote: " + text
		}
	}
	var home view // An error in a bundled module, as a renaming can cause, goes at the top of the root.
	placed := false
	if found.Pos.IsBundled() {
		relate(found.Pos, "in this bundled code")
	} else {
		home, placed = s.view(found.Pos.File)
	}
	for _, note := range found.Notes {
		relate(note.Pos, note.Text)
	}
	if found.Help != "" {
		message += "\nhelp: " + found.Help
	}
	d := newDiagnostic(message)
	d.Code, d.RelatedInformation = protocol.String(found.Code), related
	if found.Code.IsWarning() {
		d.Severity = protocol.DiagnosticSeverityWarning
	}
	if !placed {
		return root.uri, d
	}
	d.Range = home.extent(found.Pos, found.End)
	return home.uri, d
}

// extent is what to underline: what the command line does, and at least a character.
func (v view) extent(pos source.Pos, end int) protocol.Range {
	length := report.Underlined(pos, end)
	if next, size := utf8.DecodeRuneInString(v.file.Text[pos.Offset:]); length == 0 && next != '\n' {
		length = size
	}
	return v.between(pos.Offset, pos.Offset+length)
}
