package lsp

import (
	"bytes"
	"fmt"
	"io"
	"strings"
	"testing"

	"go.lsp.dev/jsonrpc2"

	"pawns/driver"
)

type recording struct {
	io.Reader
	output bytes.Buffer
}

func (r *recording) Write(data []byte) (int, error) { return r.output.Write(data) }
func (r *recording) Close() error                   { return nil }

// No input is known to cause a panic, so this test adds a method that does.
// The other tests are in testsuite/editor.
func TestPanicFailsOneMessage(t *testing.T) {
	var input strings.Builder
	for _, fields := range []string{`"id":1,"method":"initialize"`, `"method":"break"`, `"id":2,"method":"break"`, `"id":3,"method":"shutdown"`} {
		body := `{"jsonrpc":"2.0",` + fields + `}`
		fmt.Fprintf(&input, "Content-Length: %d\r\n\r\n%s", len(body), body)
	}
	connection := &recording{Reader: strings.NewReader(input.String())}
	s := newServer(connection, driver.Options{})
	s.handlers["break"] = func(jsonrpc2.RawMessage) (jsonrpc2.RawMessage, error) { panic("broken") }
	if err := s.serve(t.Context()); err != nil {
		t.Error(err)
	}
	for _, want := range []string{`"id":2,"error":{"code":-32603`, `"id":3,"result":null`, "window/logMessage"} {
		if !strings.Contains(connection.output.String(), want) {
			t.Errorf("no %s in:\n%s", want, &connection.output)
		}
	}
}
