package lsp

import (
	"strings"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"pawns/driver/internal/nameindex"
)

// index returns the names of an open document.
func (s *server) index(u uri.URI) (*nameindex.Index, view, error) {
	d, err := s.document(u)
	if err != nil {
		return nil, view{}, err
	}
	index := s.check(d).index
	return index, d.view(index.File), nil
}

func (s *server) hover(params *protocol.HoverParams) (*protocol.Hover, error) {
	index, v, err := s.index(params.TextDocument.URI)
	if err != nil {
		return nil, err
	}
	name := index.At(v.offset(params.Position))
	if name == nil {
		return nil, nil
	}
	description := index.Describe(name)
	kind, code := protocol.MarkupKindPlainText, description.Code
	if s.client.showsMarkdown() {
		kind, code = protocol.MarkupKindMarkdown, "```"+name.Pos.Spell("pawns", "pns")+"\n"+code+"\n```"
	}
	text := strings.Join(append([]string{code}, description.Paragraphs...), "\n\n")
	return &protocol.Hover{Contents: &protocol.MarkupContent{Kind: kind, Value: printable(text)}, Range: new(v.span(name.Span))}, nil
}

func (s *server) definition(params *protocol.DefinitionParams) (locations []protocol.Location, err error) {
	index, v, err := s.index(params.TextDocument.URI)
	if err != nil {
		return nil, err
	}
	name := index.At(v.offset(params.Position))
	if name == nil {
		return nil, nil
	}
	for _, site := range name.Definitions() {
		if home, ok := s.view(site.Pos.File); ok {
			locations = append(locations, protocol.Location{URI: home.uri, Range: home.span(site)})
		}
	}
	return locations, nil
}

// documentSymbols answers with a tree, or with a list if the client knows no better.
func (s *server) documentSymbols(raw jsonrpc2.RawMessage) (jsonrpc2.RawMessage, error) {
	params, err := decode[protocol.DocumentSymbolParams](raw)
	if err != nil {
		return nil, err
	}
	index, v, err := s.index(params.TextDocument.URI)
	if err != nil {
		return nil, err
	}
	tree := v.symbols(index.Outline())
	if s.client.TextDocument.DocumentSymbol.HierarchicalDocumentSymbolSupport {
		return encode(tree), nil
	}
	var list []protocol.SymbolInformation
	for _, parent := range tree {
		for _, symbol := range append([]protocol.DocumentSymbol{parent}, parent.Children...) {
			list = append(list, protocol.SymbolInformation{
				BaseSymbolInformation: protocol.BaseSymbolInformation{Name: symbol.Name, Kind: symbol.Kind},
				Location:              protocol.Location{URI: v.uri, Range: symbol.Range},
			})
		}
	}
	return encode(list), nil
}

func (v view) symbols(outline []nameindex.Symbol) (symbols []protocol.DocumentSymbol) {
	kinds := [...]protocol.SymbolKind{
		nameindex.Function: protocol.SymbolKindFunction, nameindex.Constant: protocol.SymbolKindConstant,
		nameindex.StateVariable: protocol.SymbolKindVariable, nameindex.DataType: protocol.SymbolKindEnum,
		nameindex.Constructor: protocol.SymbolKindConstructor, nameindex.Alias: protocol.SymbolKindTypeParameter,
	}
	for _, s := range outline {
		symbols = append(symbols, protocol.DocumentSymbol{
			Name: s.Name, Kind: kinds[s.Kind], Range: v.span(s.Whole), SelectionRange: v.span(s.Site), Children: v.symbols(s.Children),
		})
	}
	return symbols
}
