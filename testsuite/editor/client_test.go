package editor

import (
	"bufio"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"log"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"
)

// TestMain puts pawnsc on the PATH.
func TestMain(m *testing.M) {
	folder, err := os.MkdirTemp("", "pawnsc-editor-")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(folder)
	if output, err := exec.Command("go", "build", "-o", folder, "../../driver/pawnsc").CombinedOutput(); err != nil {
		log.Fatalf("%v\n%s", err, output)
	}
	os.Setenv("PATH", folder+string(os.PathListSeparator)+os.Getenv("PATH"))
	os.Setenv("PAWNSC_CACHE", filepath.Join(folder, "cache"))
	m.Run()
}

// dependOnServer makes go test forget its cached result when the compiler changes.
func dependOnServer(t *testing.T) {
	for _, folder := range []string{"driver", "passes", "ir", "runtime"} {
		if err := filepath.WalkDir(filepath.Join("../..", folder), func(_ string, _ os.DirEntry, err error) error { return err }); err != nil {
			t.Fatal(err)
		}
	}
}

// The client shares no code with the server, so that the two cannot share a mistake.
type (
	object   = map[string]any
	position struct {
		Line      int `json:"line"`
		Character int `json:"character"`
	}
	span struct {
		Start position `json:"start"`
		End   position `json:"end"`
	}
	location struct {
		URI   string
		Range span
	}
	textEdit struct {
		Range   span
		NewText string
	}
	diagnostic struct {
		Range              span
		Severity           int
		Code, Message      string
		RelatedInformation []struct{ Location location }
	}
	message struct {
		ID             json.RawMessage
		Method         string
		Params, Result json.RawMessage
		Error          *struct{ Code int }
	}
)

type client struct {
	*testing.T
	process *exec.Cmd
	in      io.WriteCloser
	out     *bufio.Reader
	folder  string
	count   int
	texts   map[string]string
	shown   map[string][]diagnostic
	notices []string // all else that the server says unasked
}

func start(t *testing.T, flags ...string) *client {
	t.Parallel()
	dependOnServer(t)
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	c := &client{T: t, folder: filepath.Join(t.TempDir(), "my café+1"), texts: map[string]string{}, shown: map[string][]diagnostic{}}
	c.must(os.Mkdir(c.folder, 0o755))
	c.process = exec.CommandContext(ctx, "pawnsc", append([]string{"lsp"}, flags...)...)
	c.process.Dir = c.folder
	in, err := c.process.StdinPipe()
	c.must(err)
	out, err := c.process.StdoutPipe()
	c.must(err)
	c.in, c.out = in, bufio.NewReader(out)
	c.must(c.process.Start())
	t.Cleanup(func() { cancel(); c.process.Wait() })
	return c
}

func initialized(t *testing.T, flags ...string) *client {
	c := start(t, flags...)
	c.call("initialize", object{"processId": nil, "rootUri": nil, "capabilities": object{}}, new(object))
	c.notify("initialized", object{})
	return c
}

func (c *client) must(err error) {
	if c.Helper(); err != nil {
		c.Fatal(err)
	}
}

func (c *client) frame(body string) {
	fmt.Fprintf(c.in, "Content-Length: %d\r\n\r\n%s", len(body), body)
}

func (c *client) send(m object) {
	m["jsonrpc"] = "2.0"
	body, err := json.Marshal(m)
	c.must(err)
	c.frame(string(body))
}

func (c *client) notify(method string, params object) {
	c.send(object{"method": method, "params": params})
}

// receive fails on any output that is not a message.
func (c *client) receive() (m message) {
	c.Helper()
	var length int
	_, err := fmt.Fscanf(c.out, "Content-Length: %d\r\n\r\n", &length)
	c.must(err)
	body := make([]byte, length)
	_, err = io.ReadFull(c.out, body)
	c.must(err)
	c.must(json.Unmarshal(body, &m))
	if m.Method == "textDocument/publishDiagnostics" {
		var params struct {
			URI         string
			Diagnostics []diagnostic
		}
		if c.must(json.Unmarshal(m.Params, &params)); params.Diagnostics == nil {
			c.Fatalf("no list in %s", body)
		}
		c.shown[unescaped(params.URI)] = params.Diagnostics
	} else if m.Method != "" {
		c.notices = append(c.notices, m.Method+" "+string(m.Params))
	}
	return m
}

func unescaped(uri string) string {
	plain, _ := url.PathUnescape(uri)
	return plain
}

func (c *client) response() message {
	for c.Helper(); ; {
		if m := c.receive(); m.Method == "" {
			return m
		}
	}
}

// try returns the code of the error, or 0.
func (c *client) try(method string, params object, result any) int {
	c.Helper()
	c.count++
	c.send(object{"id": c.count, "method": method, "params": params})
	m := c.response()
	if string(m.ID) != fmt.Sprint(c.count) {
		c.Fatalf("an answer to %s, not %d", m.ID, c.count)
	} else if m.Error != nil {
		return m.Error.Code
	}
	c.must(json.Unmarshal(m.Result, &result))
	return 0
}

func (c *client) call(method string, params object, result any) {
	if c.Helper(); c.try(method, params, result) != 0 {
		c.Fatalf("%s failed: %s", method, c.notices)
	}
}

// wantExit also checks that nothing more was written.
func (c *client) wantExit(status int) {
	c.Helper()
	rest, _ := io.ReadAll(c.out)
	if c.process.Wait(); c.process.ProcessState.ExitCode() != status || len(rest) > 0 {
		c.Errorf("%v after %q, want status %d", c.process.ProcessState, rest, status)
	}
}
