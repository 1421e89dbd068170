package testsuite

import (
	"bufio"
	"context"
	"encoding/json"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"
)

var screenshots = flag.String("screenshots", "", "save pictures of the page of --dump-html in this folder")

// browser is one tab of headless Chromium, driven by the DevTools protocol over a pair of pipes.
type browser struct {
	t        *testing.T
	requests *os.File
	replies  *bufio.Reader
	session  string
	calls    int
}

func newBrowser(t *testing.T) *browser {
	program := "chromium"
	if _, err := exec.LookPath("google-chrome"); err == nil {
		program = "google-chrome"
	}
	needTool(t, program)
	b := &browser{t: t}
	theirRequests, requests, err := os.Pipe()
	b.check(err)
	replies, theirReplies, err := os.Pipe()
	b.check(err)
	b.requests, b.replies = requests, bufio.NewReader(replies)
	profile, err := os.MkdirTemp("", "pawnsc-browser")
	b.check(err)
	ctx, cancel := context.WithTimeout(context.Background(), 2*time.Minute)
	// The sandbox does not start in a container, and the only pages are our own.
	chromium := exec.CommandContext(ctx, program, "--headless", "--no-sandbox", "--disable-gpu", "--disable-dev-shm-usage", "--no-first-run",
		"--disable-background-networking", "--disable-component-update", "--host-resolver-rules=MAP * ~NOTFOUND",
		"--remote-debugging-pipe", "--user-data-dir="+profile)
	chromium.ExtraFiles = []*os.File{theirRequests, theirReplies}
	b.check(chromium.Start())
	theirRequests.Close()
	theirReplies.Close()
	t.Cleanup(func() {
		requests.Close() // Chromium exits when its pipe closes.
		chromium.Wait()
		replies.Close()
		cancel()
		os.RemoveAll(profile)
	})
	target := call[struct{ TargetID string }](b, "Target.createTarget", `{"url": "about:blank"}`)
	b.session = call[struct{ SessionID string }](b, "Target.attachToTarget", `{"targetId": %q, "flatten": true}`, target.TargetID).SessionID
	b.do("Emulation.setDeviceMetricsOverride", `{"width": 1700, "height": 950, "deviceScaleFactor": 1, "mobile": false}`)
	b.do("Page.enable", `{}`)
	b.do("Page.addScriptToEvaluateOnNewDocument", `{"source": %s}`, quoted(`window.problems = [];
		addEventListener('error', e => problems.push(e.message));
		addEventListener('securitypolicyviolation', e => problems.push(e.violatedDirective));`))
	return b
}

func (b *browser) check(err error) {
	b.t.Helper()
	if err != nil {
		b.t.Fatal(err)
	}
}

func quoted(text string) []byte {
	literal, _ := json.Marshal(text)
	return literal
}

// call sends a command, whose parameters are a format, and waits for its result.
func call[Result any](b *browser, method, parameters string, args ...any) Result {
	b.t.Helper()
	b.calls++
	_, err := fmt.Fprintf(b.requests, `{"id": %d, "sessionId": %q, "method": %q, "params": %s}`+"\x00", b.calls, b.session, method, fmt.Sprintf(parameters, args...))
	b.check(err)
	for {
		message, err := b.replies.ReadBytes(0)
		b.check(err)
		var reply struct {
			ID     int
			Result Result
			Error  json.RawMessage
		}
		if err := json.Unmarshal(message[:len(message)-1], &reply); reply.ID == b.calls {
			if err != nil || reply.Error != nil {
				b.t.Fatalf("%s: %s", method, message)
			}
			return reply.Result
		}
	}
}

func (b *browser) do(method, parameters string, args ...any) {
	b.t.Helper()
	call[struct{}](b, method, parameters, args...)
}

// evaluate returns the value of an expression of JavaScript, once the page has been drawn.
func evaluate[Value any](b *browser, expression string) Value {
	b.t.Helper()
	reply := call[struct {
		Result           struct{ Value Value }
		ExceptionDetails json.RawMessage
	}](b, "Runtime.evaluate", `{"expression": %s, "returnByValue": true, "awaitPromise": true}`,
		quoted("new Promise(drawn => requestAnimationFrame(() => setTimeout(drawn))).then(() => "+expression+")"))
	if reply.ExceptionDetails != nil {
		b.t.Fatalf("%s: %s", expression, reply.ExceptionDetails)
	}
	return reply.Result.Value
}

func (b *browser) open(html []byte) {
	b.t.Helper()
	path := filepath.Join(b.t.TempDir(), "page.html")
	b.check(os.WriteFile(path, html, 0o666))
	b.do("Page.navigate", `{"url": %s}`, quoted("file://"+path))
	for !evaluate[bool](b, `document.readyState == 'complete'`) {
	}
}

// click presses the mouse on the first element that matches a selector and starts with a text.
func (b *browser) click(selector, text string) {
	b.t.Helper()
	evaluate[bool](b, fmt.Sprintf(`(window.aim = [...document.querySelectorAll(%s)].find(e => e.textContent.trim().startsWith(%s)),
		aim.scrollIntoView({block: 'nearest', inline: 'nearest'}), true)`, quoted(selector), quoted(text)))
	// A pane scrolls to the chosen function when it first comes into view, which may hide the element again.
	at := evaluate[struct{ Left, Top, Height float64 }](b, `(aim.scrollIntoView({block: 'nearest', inline: 'nearest'}), aim.getBoundingClientRect().toJSON())`)
	for _, kind := range []string{"mousePressed", "mouseReleased"} {
		b.do("Input.dispatchMouseEvent", `{"type": %q, "x": %f, "y": %f, "button": "left", "clickCount": 1}`, kind, at.Left+4, at.Top+at.Height/2)
	}
}

func (b *browser) press(keys ...string) {
	b.t.Helper()
	for _, key := range keys {
		b.do("Input.dispatchKeyEvent", `{"type": "keyDown", "key": %q}`, key)
	}
}

func (b *browser) screenshot(name string) {
	if *screenshots != "" {
		evaluate[bool](b, "true")
		picture := call[struct{ Data []byte }](b, "Page.captureScreenshot", `{}`)
		b.check(os.MkdirAll(*screenshots, 0o777))
		b.check(os.WriteFile(filepath.Join(*screenshots, name+".png"), picture.Data, 0o666))
	}
}
