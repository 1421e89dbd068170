package editor

import (
	"io"
	"testing"
)

func TestOrderlySession(t *testing.T) {
	c := start(t, "--stdio")
	want := func(what string, got, want int) {
		if t.Helper(); got != want {
			t.Errorf("%s: code %d, want %d", what, got, want)
		}
	}
	early := c.open(c.uri("early.pawns"), "f = unknown")
	want("before initialize", c.try("textDocument/hover", c.at(early, "«f»"), nil), -32002)
	var introduction struct{ Capabilities object }
	watches := object{"workspace": object{"didChangeWatchedFiles": object{"dynamicRegistration": true}}}
	c.call("initialize", object{"capabilities": watches}, &introduction)
	for _, name := range []string{"textDocumentSync", "hoverProvider", "definitionProvider", "codeActionProvider", "documentFormattingProvider", "documentSymbolProvider"} {
		if introduction.Capabilities[name] == nil {
			t.Errorf("no %s", name)
		}
	}
	c.notify("initialized", object{})
	if m := c.receive(); m.Method != "client/registerCapability" {
		t.Errorf("got %s, want a request to watch files", m.Method)
	} else {
		c.send(object{"id": m.ID, "result": nil})
	}
	want("initialize again", c.try("initialize", object{}, nil), -32600)
	c.notify("$/cancelRequest", object{"id": 1})
	c.notify("no/such", nil)
	want("unknown method", c.try("no/such", nil, nil), -32601)
	want("wrong parameters", c.try("textDocument/hover", object{"position": "here"}, nil), -32602)
	want("a document that is not open", c.try("textDocument/hover", c.at(early, "«f»"), nil), -32602)
	for body, code := range map[string]int{`{"jsonrpc": "2.0", "id": `: -32700, `{}`: -32600} {
		c.frame(body)
		if m := c.response(); m.Error == nil || m.Error.Code != code || string(m.ID) != "null" {
			t.Errorf("%s is answered by %+v", body, m)
		}
	}
	c.frame(`{"jsonrpc": "2.0", "id": "last", "method": "shutdown"}`)
	if m := c.response(); string(m.ID) != `"last"` || string(m.Result) != "null" {
		t.Errorf("shutdown is answered by %+v", m)
	}
	want("after shutdown", c.try("shutdown", nil, nil), -32600)
	c.notify("exit", nil)
	c.wantExit(0)
	if len(c.shown) > 0 {
		t.Errorf("diagnostics for what was opened too early: %v", c.shown)
	}
}

func TestOtherEnds(t *testing.T) {
	for name, end := range map[string]func(*client){
		"exit with no shutdown": func(c *client) { c.notify("exit", nil); c.wantExit(1) },
		"end of input":          func(c *client) { c.in.Close(); c.wantExit(1) },
		"end after shutdown":    func(c *client) { c.call("shutdown", nil, nil); c.in.Close(); c.wantExit(0) },
		"bad header":            func(c *client) { io.WriteString(c.in, "hello\r\n\r\n"); c.wantExit(1) },
		"half a message":        func(c *client) { io.WriteString(c.in, "Content-Length: 9\r\n\r\n{"); c.in.Close(); c.wantExit(1) },
	} {
		t.Run(name, func(t *testing.T) { end(initialized(t)) })
	}
}
