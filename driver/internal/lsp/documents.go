package lsp

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"pawns/driver"
	"pawns/driver/internal/loader"
	"pawns/driver/internal/nameindex"
	"pawns/ir/source"
)

// document is a buffer that the client has open.
type document struct {
	uri     uri.URI // as the client spells it
	path    string  // or, if it is not a file, its URI
	onDisk  bool    // it has a path, so other modules can import it
	version int32
	text    string   // exactly as the client has it
	edited  bool     // since its diagnostics were published
	checked *checked // nil if it, or what it imports, has changed since
}

// checked is the outcome of checking a document as the root of a program.
type checked struct {
	*driver.Result
	index *nameindex.Index
	fault error
}

// pathOf gives a buffer a name that is the same however its URI is escaped.
func pathOf(u uri.URI) (path string, onDisk bool) {
	if u.IsFile() && u.FsPath() != "/" { // Neovim calls a buffer with no name "file://".
		return u.FsPath(), true
	}
	return u.String(), false
}

func (s *server) document(u uri.URI) (*document, error) {
	path, _ := pathOf(u)
	if d := s.documents[path]; d != nil {
		return d, nil
	}
	return nil, jsonrpc2.Errorf(jsonrpc2.InvalidParams, "the document %q is not open", u)
}

func (s *server) didOpen(raw jsonrpc2.RawMessage) (jsonrpc2.RawMessage, error) {
	params, err := decode[protocol.DidOpenTextDocumentParams](raw)
	if err != nil {
		return nil, err
	}
	// The library respells a URI, and a client may compare them as strings.
	var spelled struct{ TextDocument struct{ URI string } }
	if json.Unmarshal(raw, &spelled) != nil || spelled.TextDocument.URI == "" {
		return nil, jsonrpc2.NewError(jsonrpc2.InvalidParams, "the document has no URI")
	}
	d := &document{uri: uri.URI(spelled.TextDocument.URI), version: params.TextDocument.Version, text: params.TextDocument.Text, edited: true}
	d.path, d.onDisk = pathOf(params.TextDocument.URI)
	s.documents[d.path] = d
	s.diskChanged(nil) // It may now be what an import finds.
	s.publish()
	return nil, nil
}

func (s *server) didChange(params *protocol.DidChangeTextDocumentParams) error {
	d, err := s.document(params.TextDocument.URI)
	if err != nil {
		return err
	}
	for _, change := range params.ContentChanges {
		switch change := change.(type) {
		case *protocol.TextDocumentContentChangeWholeDocument:
			d.text = change.Text
		case *protocol.TextDocumentContentChangePartial:
			from, to := offsetIn(d.text, change.Range.Start), offsetIn(d.text, change.Range.End)
			d.text = d.text[:min(from, to)] + change.Text + d.text[max(from, to):]
		}
	}
	d.version, d.edited, d.checked, s.changed = params.TextDocument.Version, true, nil, true
	identity := loader.Identity(d.path)
	for _, other := range s.documents {
		if other.checked != nil && slices.Contains(other.checked.Sources, identity) {
			other.checked = nil
		}
	}
	return nil
}

func (s *server) didClose(params *protocol.DidCloseTextDocumentParams) error {
	d, err := s.document(params.TextDocument.URI)
	if err != nil {
		return err
	}
	delete(s.documents, d.path)
	s.diskChanged(nil)
	s.publish()
	return nil
}

func (s *server) diskChanged(jsonrpc2.RawMessage) (jsonrpc2.RawMessage, error) {
	for _, d := range s.documents {
		d.checked = nil
	}
	s.changed = true
	return nil, nil
}

// compilerOptions has imports read the open buffers.
func (s *server) compilerOptions() driver.Options {
	options := s.options
	options.Unsaved = map[string]string{}
	for _, d := range s.documents {
		if d.onDisk {
			options.Unsaved[d.path] = d.text
		}
	}
	return options
}

func (s *server) check(d *document) *checked {
	if d.checked != nil {
		return d.checked
	}
	root, focus := source.NewFile(d.path, d.text), d.path
	if importer, name := importerOfBundled(d.path); importer != nil {
		root, focus = importer, name
	}
	index, result, err := nameindex.Check(s.compilerOptions(), root, focus)
	d.checked = &checked{Result: result, index: index}
	if err != nil && !errors.Is(err, driver.ErrRejected) {
		d.checked.fault = err
	}
	if fault, ok := errors.AsType[*driver.Fault](err); ok {
		s.log(fmt.Sprintf("%s: %v\n%s", d.path, fault, fault.Stack))
	}
	return d.checked
}

// documentOf returns the buffer that a file of a program was read from, or nil.
func (s *server) documentOf(file *source.File) *document {
	if d := s.documents[file.Name]; d != nil || file.Bundled {
		return d
	}
	identity := loader.Identity(file.Name)
	for _, d := range s.documents {
		if d.onDisk && loader.Identity(d.path) == identity {
			return d
		}
	}
	return nil
}
