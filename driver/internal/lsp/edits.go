package lsp

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"pawns/driver"
	"pawns/driver/internal/report"
	"pawns/ir/source"
)

// codeActions offers the repair of each diagnostic on the lines asked about, and what `pawnsc fix` would do.
func (s *server) codeActions(params *protocol.CodeActionParams) (actions []protocol.CodeAction, err error) {
	d, err := s.document(params.TextDocument.URI)
	if err != nil {
		return nil, err
	}
	only := params.Context.Only
	isWanted := func(kind protocol.CodeActionKind) bool {
		return len(only) == 0 || slices.ContainsFunc(only, func(k protocol.CodeActionKind) bool { return strings.HasPrefix(string(kind)+".", string(k)+".") })
	}
	c := s.check(d)
	marks, marksHere := 0, 0
	for _, found := range c.Diagnostics {
		if found.Pos.File != c.Unit.Root || found.Edits == nil {
			continue
		}
		line := uint32(found.Pos.Line() - 1)
		isHere := params.Range.Start.Line <= line && line <= params.Range.End.Line
		if report.IsMissingMark(found) {
			if marks++; isHere {
				marksHere++
			}
		}
		if !isHere || !isWanted(protocol.CodeActionKindQuickFix) {
			continue
		}
		if action, ok := s.quickFix(d, found); ok && !slices.ContainsFunc(actions, func(a protocol.CodeAction) bool { return sameEdit(a, action) }) {
			actions = append(actions, action)
		}
	}
	// Unless it is asked for, it is offered only where it does more than a quick fix.
	if isWanted(protocol.CodeActionKindSourceFixAll) && (len(only) > 0 && marks > 0 || marks > 1 && marksHere > 0) {
		actions = append(actions, s.fixAll(d)...)
	}
	return actions, nil
}

// sameEdit finds the repair that each copy made by a renaming asks for again.
func sameEdit(a, b protocol.CodeAction) bool { return string(encode(a.Edit)) == string(encode(b.Edit)) }

func (s *server) quickFix(d *document, found *source.Diagnostic) (protocol.CodeAction, bool) {
	changes := map[uri.URI][]protocol.TextEdit{}
	for _, edit := range found.Edits {
		if edit.Pos.IsBundled() {
			return protocol.CodeAction{}, false
		}
		v, ok := s.view(edit.Pos.File)
		if !ok {
			return protocol.CodeAction{}, false
		}
		changes[v.uri] = append(changes[v.uri], v.edit(edit))
	}
	_, diagnostic := s.diagnostic(d, found)
	return protocol.CodeAction{
		Title: printable(title(found)), Kind: new(protocol.CodeActionKindQuickFix), IsPreferred: new(true),
		Diagnostics: []protocol.Diagnostic{diagnostic}, Edit: &protocol.WorkspaceEdit{Changes: changes},
	}, true
}

func title(d *source.Diagnostic) string {
	edit := d.Edits[0]
	old := edit.Pos.File.Text[edit.Pos.Offset:][:edit.Length]
	switch {
	case report.IsMissingMark(d): // Its help may also ask for a change of signature, which the edits do not make.
		var marks []string
		for _, edit := range d.Edits {
			if at := strings.IndexByte(edit.Text, '!'); at >= 0 {
				marks = append(marks, edit.Text[at:])
			}
		}
		return "Insert the missing `" + strings.Join(slices.Compact(marks), "` and `") + "`"
	case d.Help != "":
		return strings.ToUpper(d.Help[:1]) + d.Help[1:]
	case edit.Text == "":
		return "Remove `" + old + "`"
	case old == "":
		return "Insert `" + edit.Text + "`"
	}
	return "Replace `" + old + "` with `" + edit.Text + "`"
}

func (s *server) fixAll(d *document) []protocol.CodeAction {
	file := source.NewFile(d.path, d.text)
	result, err := driver.New(s.compilerOptions()).Fix(file)
	if err != nil && !errors.Is(err, driver.ErrRejected) || result.Unit.Root.Text == file.Text {
		return nil
	}
	changes := map[uri.URI][]protocol.TextEdit{d.uri: d.view(file).editsTo(result.Unit.Root.Text)}
	return []protocol.CodeAction{{Title: "Insert every missing `!` in this file", Kind: new(protocol.CodeActionKindSourceFixAll), Edit: &protocol.WorkspaceEdit{Changes: changes}}}
}

// editsTo turns the file into text. It spares the lines at each end that stay the same, and so the cursor if it is there.
func (v view) editsTo(text string) []protocol.TextEdit {
	old, wanted := strings.SplitAfter(v.file.Text, "\n"), strings.SplitAfter(text, "\n")
	start := 0
	for len(old) > 0 && len(wanted) > 0 && old[0] == wanted[0] {
		start, old, wanted = start+len(old[0]), old[1:], wanted[1:]
	}
	for len(old) > 0 && len(wanted) > 0 && old[len(old)-1] == wanted[len(wanted)-1] {
		old, wanted = old[:len(old)-1], wanted[:len(wanted)-1]
	}
	if len(old)+len(wanted) == 0 {
		return nil
	}
	return []protocol.TextEdit{v.edit(source.Edit{Pos: v.file.At(start), Length: len(strings.Join(old, "")), Text: strings.Join(wanted, "")})}
}

// format ignores the client's choice of tabs and widths: there is one layout. A file
// that cannot be formatted is no error, which would stop some editors from saving it.
func (s *server) format(params *protocol.DocumentFormattingParams) ([]protocol.TextEdit, error) {
	d, err := s.document(params.TextDocument.URI)
	if err != nil {
		return nil, err
	}
	file := source.NewFile(d.path, d.text)
	text, diagnostics, err := driver.Format(file)
	switch {
	case errors.Is(err, driver.ErrClassic):
		s.tell("Not formatted: the classic notation has no standard layout.")
	case errors.Is(err, driver.ErrRejected):
		s.tell(fmt.Sprintf("Not formatted: line %d: %s", diagnostics[0].Pos.Line(), diagnostics[0].Message))
	case err != nil:
		return nil, jsonrpc2.NewError(jsonrpc2.InternalError, printable(err.Error()))
	default:
		return d.view(file).editsTo(text), nil
	}
	return nil, nil
}

func (s *server) tell(text string) {
	params := protocol.ShowMessageParams{Type: protocol.MessageTypeInfo, Message: printable(text)}
	s.send(jsonrpc2.NewNotification(protocol.MethodWindowShowMessage, encode(params)))
}
