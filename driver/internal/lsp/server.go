// Package lsp serves the Language Server Protocol. docs/editors.md says what it offers.
//
// One goroutine owns all the state and takes the messages in order, so an answer
// is always about the text that the client had when it asked.
package lsp

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"runtime/debug"
	"slices"
	"strings"
	"time"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"pawns/driver"
)

// pause is how long the typing must stop before the text is checked.
const pause = 150 * time.Millisecond

// ErrNoShutdown says that the client left without asking for a shutdown first.
var ErrNoShutdown = errors.New("the client left without a shutdown request")

type phase int

const (
	starting phase = iota
	running
	shutDown
)

type server struct {
	options  driver.Options
	stream   jsonrpc2.Stream
	broken   error // why nothing more can be sent
	phase    phase
	client   abilities
	handlers map[string]handler

	documents map[string]*document // by path
	published map[uri.URI]string   // the diagnostics that the client shows, as JSON
	changed   bool                 // something has, since they were published
}

// handler takes the parameters of a message, and returns the result if it is a request.
type handler func(params jsonrpc2.RawMessage) (jsonrpc2.RawMessage, error)

// Serve talks to one client, until that exits or closes the connection.
func Serve(ctx context.Context, connection io.ReadWriteCloser, options driver.Options) error {
	return newServer(connection, options).serve(ctx)
}

func newServer(connection io.ReadWriteCloser, options driver.Options) *server {
	s := &server{options: options, stream: jsonrpc2.NewStream(connection), documents: map[string]*document{}, published: map[uri.URI]string{}}
	s.handlers = map[string]handler{
		protocol.MethodInitialize:                     s.initialize,
		protocol.MethodInitialized:                    s.initialized,
		protocol.MethodShutdown:                       s.shutdown,
		protocol.MethodTextDocumentDidOpen:            s.didOpen,
		protocol.MethodTextDocumentDidChange:          notification(s.didChange),
		protocol.MethodTextDocumentDidClose:           notification(s.didClose),
		protocol.MethodTextDocumentDidSave:            s.diskChanged,
		protocol.MethodWorkspaceDidChangeWatchedFiles: s.diskChanged,
		protocol.MethodTextDocumentHover:              request(s.hover),
		protocol.MethodTextDocumentDefinition:         request(s.definition),
		protocol.MethodTextDocumentDocumentSymbol:     s.documentSymbols,
		protocol.MethodTextDocumentCodeAction:         request(s.codeActions),
		protocol.MethodTextDocumentFormatting:         request(s.format),
	}
	return s
}

func (s *server) serve(ctx context.Context) error {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	inbox := make(chan arrival)
	go s.read(ctx, inbox)
	var idle <-chan time.Time
	for s.broken == nil {
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-idle:
			s.publishSafely()
		case next := <-inbox:
			switch malformed, isMalformed := errors.AsType[*jsonrpc2.Error](next.err); {
			case isMalformed:
				s.send(jsonrpc2.NewResponse(jsonrpc2.ID{}, nil, malformed))
			case next.err == io.EOF || next.method == protocol.MethodExit:
				if s.phase != shutDown {
					return ErrNoShutdown
				}
				return nil
			case next.err != nil:
				return fmt.Errorf("cannot read from the client: %w", next.err)
			case next.id.IsValid():
				result, err := s.answer(next)
				s.send(jsonrpc2.NewResponse(next.id, result, err))
			default:
				s.notice(next)
				idle = time.After(pause)
			}
		}
	}
	return fmt.Errorf("cannot write to the client: %w", s.broken)
}

// arrival is a request, a notification with no id, or the reason why there is neither.
type arrival struct {
	id     jsonrpc2.ID
	method string
	params jsonrpc2.RawMessage
	err    error
}

func (s *server) read(ctx context.Context, inbox chan<- arrival) {
	for {
		var next arrival
		message, _, err := s.stream.Read(ctx)
		// The message borrows from a buffer that the next Read fills again.
		switch m := message.(type) {
		case *jsonrpc2.Response:
			continue
		case *jsonrpc2.Call:
			next = arrival{id: m.ID(), method: strings.Clone(m.Method()), params: append(next.params, m.Params()...)}
			if text, isText := m.ID().StringValue(); isText {
				next.id = jsonrpc2.NewStringID(strings.Clone(text))
			}
		case *jsonrpc2.Notification:
			next = arrival{method: strings.Clone(m.Method()), params: append(next.params, m.Params()...)}
		}
		next.err = err
		select {
		case inbox <- next:
		case <-ctx.Done():
			return
		}
		if err != nil && !errors.As(err, new(*jsonrpc2.Error)) {
			return // Past a bad header, there is no telling where a message starts.
		}
	}
}

func (s *server) answer(a arrival) (jsonrpc2.RawMessage, error) {
	switch {
	case s.phase == starting && a.method != protocol.MethodInitialize:
		return nil, jsonrpc2.NewError(jsonrpc2.ServerNotInitialized, "the first request must be initialize")
	case s.phase == shutDown:
		return nil, jsonrpc2.NewError(jsonrpc2.InvalidRequest, "the server has shut down")
	case s.handlers[a.method] == nil:
		return nil, jsonrpc2.Errorf(jsonrpc2.MethodNotFound, "there is no method %q", a.method)
	}
	s.publishSafely() // What the client shows must agree with the answer.
	return s.guard(s.handlers[a.method], a.params)
}

func (s *server) notice(a arrival) {
	if handle := s.handlers[a.method]; handle != nil && s.phase == running {
		if _, err := s.guard(handle, a.params); err != nil {
			s.log(a.method + ": " + err.Error())
		}
	}
}

func (s *server) publishSafely() {
	s.guard(func(jsonrpc2.RawMessage) (jsonrpc2.RawMessage, error) { s.publish(); return nil, nil }, nil)
}

// guard turns a panic into an error, and logs it.
func (s *server) guard(handle handler, params jsonrpc2.RawMessage) (result jsonrpc2.RawMessage, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = jsonrpc2.Errorf(jsonrpc2.InternalError, "a fault in pawnsc: %v", cause)
			s.log(fmt.Sprintf("%v\n%s", err, debug.Stack()))
		}
	}()
	return handle(params)
}

func request[Params, Result any](answer func(*Params) (Result, error)) handler {
	return func(raw jsonrpc2.RawMessage) (jsonrpc2.RawMessage, error) {
		params, err := decode[Params](raw)
		if err != nil {
			return nil, err
		}
		result, err := answer(params)
		if err != nil {
			return nil, err
		}
		return protocol.Marshal(result)
	}
}

func notification[Params any](take func(*Params) error) handler {
	return request(func(params *Params) (*struct{}, error) { return nil, take(params) })
}

func decode[Params any](raw jsonrpc2.RawMessage) (*Params, error) {
	params := new(Params)
	if err := protocol.Unmarshal(raw, params); err != nil {
		return nil, jsonrpc2.NewError(jsonrpc2.InvalidParams, err.Error())
	}
	return params, nil
}

// encode is for the server's own values, which always have a form in JSON.
func encode[Value any](value Value) jsonrpc2.RawMessage {
	raw, err := protocol.Marshal(value)
	if err != nil {
		panic(err)
	}
	return raw
}

func (s *server) send(message jsonrpc2.Message) {
	if s.broken == nil {
		_, s.broken = s.stream.Write(context.Background(), message)
	}
}

func (s *server) log(text string) {
	params := protocol.LogMessageParams{Type: protocol.MessageTypeError, Message: printable(text)}
	s.send(jsonrpc2.NewNotification(protocol.MethodWindowLogMessage, encode(params)))
}

// printable replaces the bytes that JSON cannot carry, as a Latin-1 file on disk may have.
func printable(text string) string { return strings.ToValidUTF8(text, "\uFFFD") }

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
