package lsp

import (
	"errors"
	"fmt"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"

	"pawns/driver"
	"pawns/ir/source"
)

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
