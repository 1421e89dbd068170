package lsp

import (
	"encoding/json"
	"slices"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
)

// abilities is what the server needs to know of its client. It reads no more than
// that, so that an oddity in the rest of a client's introduction does no harm.
type abilities struct {
	TextDocument struct {
		Hover          struct{ ContentFormat []protocol.MarkupKind }
		DocumentSymbol struct{ HierarchicalDocumentSymbolSupport bool }
	}
	Workspace struct {
		DidChangeWatchedFiles struct{ DynamicRegistration bool }
	}
}

func (a *abilities) showsMarkdown() bool {
	formats := a.TextDocument.Hover.ContentFormat
	return len(formats) == 0 || slices.Contains(formats, protocol.MarkupKindMarkdown)
}

func (s *server) initialize(raw jsonrpc2.RawMessage) (jsonrpc2.RawMessage, error) {
	if s.phase != starting {
		return nil, jsonrpc2.NewError(jsonrpc2.InvalidRequest, "the server is already initialized")
	}
	var params struct{ Capabilities abilities }
	_ = json.Unmarshal(raw, &params) // What cannot be read counts as an ability that the client lacks.
	s.client, s.phase = params.Capabilities, running
	const yes = protocol.Boolean(true)
	return encode(protocol.InitializeResult{
		ServerInfo: protocol.ServerInfo{Name: "pawnsc"},
		Capabilities: protocol.ServerCapabilities{
			PositionEncoding:           protocol.PositionEncodingKindUTF16,
			TextDocumentSync:           &protocol.TextDocumentSyncOptions{OpenClose: new(true), Change: new(protocol.TextDocumentSyncKindIncremental), Save: yes},
			HoverProvider:              yes,
			DefinitionProvider:         yes,
			DocumentSymbolProvider:     yes,
			DocumentFormattingProvider: yes,
			CodeActionProvider:         &protocol.CodeActionOptions{CodeActionKinds: []protocol.CodeActionKind{protocol.CodeActionKindQuickFix, protocol.CodeActionKindSourceFixAll}},
		},
	}), nil
}

// initialized asks to hear of modules that change on disk.
func (s *server) initialized(jsonrpc2.RawMessage) (jsonrpc2.RawMessage, error) {
	if s.client.Workspace.DidChangeWatchedFiles.DynamicRegistration {
		params := protocol.RegistrationParams{Registrations: []protocol.Registration{{
			ID: "modules", Method: protocol.MethodWorkspaceDidChangeWatchedFiles,
			RegisterOptions: protocol.LSPAny(`{"watchers": [{"globPattern": "**/*.{pawns,pns}"}]}`),
		}}}
		s.send(jsonrpc2.NewCall(jsonrpc2.NewStringID("watch"), protocol.MethodClientRegisterCapability, encode(params)))
	}
	return nil, nil
}

func (s *server) shutdown(jsonrpc2.RawMessage) (jsonrpc2.RawMessage, error) {
	s.phase = shutDown
	return nil, nil
}
