package editor

import (
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"unicode/utf16"
)

func (c *client) uri(name string) string {
	return (&url.URL{Scheme: "file", Path: filepath.Join(c.folder, name)}).String()
}

func (c *client) save(name, text string) string {
	c.must(os.MkdirAll(filepath.Dir(filepath.Join(c.folder, name)), 0o755))
	c.must(os.WriteFile(filepath.Join(c.folder, name), []byte(text), 0o644))
	c.texts[c.uri(name)] = text
	return c.uri(name)
}

func (c *client) open(uri, text string) string {
	c.texts[uri] = text
	c.notify("textDocument/didOpen", object{"textDocument": object{"uri": uri, "languageId": "pawns", "version": 0, "text": text}})
	return uri
}

func (c *client) change(uri string, changes ...object) {
	c.count++
	c.notify("textDocument/didChange", object{"textDocument": object{"uri": uri, "version": c.count}, "contentChanges": changes})
}

func (c *client) rewrite(uri, text string) { c.texts[uri] = text; c.change(uri, object{"text": text}) }

// apply makes edits as an editor would, and tells the server of each.
func (c *client) apply(uri string, edits ...textEdit) {
	var changes []object
	slices.SortStableFunc(edits, func(a, b textEdit) int { return c.offset(uri, a.Range.Start) - c.offset(uri, b.Range.Start) })
	for _, e := range slices.Backward(edits) {
		text := c.texts[uri]
		c.texts[uri] = text[:c.offset(uri, e.Range.Start)] + e.NewText + text[c.offset(uri, e.Range.End):]
		changes = append(changes, object{"range": e.Range, "text": e.NewText})
	}
	c.change(uri, changes...)
}

func positionAfter(text string) position {
	lines := regexp.MustCompile("\r\n|\r|\n").Split(text, -1)
	return position{len(lines) - 1, len(utf16.Encode([]rune(lines[len(lines)-1])))}
}

func (c *client) offset(uri string, p position) int {
	for i := range c.texts[uri] + " " {
		if positionAfter(c.texts[uri][:i]) == p && !strings.HasPrefix(c.texts[uri][max(i-1, 0):], "\r\n") || i == 0 && p == (position{}) {
			return i
		}
	}
	c.Fatalf("%v is not in %q", p, c.texts[uri])
	return 0
}

// find returns where the part of a phrase between « and » is in a document.
func (c *client) find(uri, phrase string) span {
	c.Helper()
	parts := regexp.MustCompile("[«»]").Split(phrase, -1)
	before, _, found := strings.Cut(c.texts[uri], strings.Join(parts, ""))
	if !found {
		c.Fatalf("no %q in %q", phrase, c.texts[uri])
	}
	return span{positionAfter(before + parts[0]), positionAfter(before + parts[0] + parts[1])}
}

func about(uri string) object { return object{"textDocument": object{"uri": uri}} }

func (c *client) at(uri, phrase string) object {
	return object{"textDocument": object{"uri": uri}, "position": c.find(uri, phrase).Start}
}

// wantCodes compares the diagnostics of a document, once the server has caught up.
func (c *client) wantCodes(uri string, want ...string) []diagnostic {
	c.Helper()
	c.try("textDocument/documentSymbol", about(uri), nil)
	var codes []string
	for _, d := range c.shown[unescaped(uri)] {
		codes = append(codes, d.Code)
	}
	if !slices.Equal(codes, want) {
		c.Fatalf("%s has %+v, want %v", uri, c.shown[unescaped(uri)], want)
	}
	return c.shown[unescaped(uri)]
}

func (c *client) wantHover(uri, phrase string, want ...string) {
	c.Helper()
	var hover struct {
		Contents struct{ Value string }
		Range    span
	}
	c.call("textDocument/hover", c.at(uri, phrase), &hover)
	for _, part := range want {
		if !strings.Contains(hover.Contents.Value, part) || hover.Range != c.find(uri, phrase) {
			c.Errorf("at %q the hover is %+v, want %q", phrase, hover, part)
		}
	}
}

func (c *client) definition(uri, phrase string) location {
	c.Helper()
	var found []location
	if c.call("textDocument/definition", c.at(uri, phrase), &found); len(found) != 1 {
		c.Fatalf("%q is defined at %v", phrase, found)
	}
	return found[0]
}

func (c *client) wantDefinition(uri, phrase, home, site string) {
	c.Helper()
	if got := c.definition(uri, phrase); unescaped(got.URI) != unescaped(home) || got.Range != c.find(home, site) {
		c.Errorf("%q is defined at %v, want %q in %s", phrase, got, site, home)
	}
}
