package editor

import (
	"net/url"
	"os"
	"strings"
	"testing"
)

// Wide and astral characters and a tab stand before the names that the tests ask about.
const bumping = "bump :: Ref Int -> () -- 😀\n" +
	"    sharing bump !p = _\n" +
	"bump p =\n" +
	"\tq = p\n" +
	"\tlabel = \"漢😀é\"; *!q := string_length label\n"

type action struct {
	Title, Kind string
	Edit        struct{ Changes map[string][]textEdit }
}

func (c *client) actions(uri string, at span, only ...string) (actions []action) {
	context := object{"diagnostics": []object{}}
	if only != nil {
		context["only"] = only
	}
	c.call("textDocument/codeAction", object{"textDocument": object{"uri": uri}, "range": at, "context": context}, &actions)
	return actions
}

// mend takes the one quick fix for the one diagnostic.
func (c *client) mend(uri, code string) {
	c.Helper()
	actions := c.actions(uri, c.wantCodes(uri, code)[0].Range)
	if len(actions) != 1 || actions[0].Kind != "quickfix" || !strings.Contains(actions[0].Title, "`") || strings.Contains(actions[0].Title, "``") {
		c.Fatalf("the actions are %+v", actions)
	}
	c.apply(uri, actions[0].Edit.Changes[uri]...)
	c.wantCodes(uri)
}

func eachForm(t *testing.T, test func(c *client, uri string, saved func(string) string)) {
	for name, form := range map[string]struct{ uri, mark, lineEnd string }{
		"LF": {"", "", "\n"}, "CRLF and BOM": {"", "\uFEFF", "\r\n"}, "CR": {"", "", "\r"},
		"untitled": {"untitled:Untitled-1", "", "\n"}, "unnamed": {"file://", "", "\n"},
	} {
		t.Run(name, func(t *testing.T) {
			c := initialized(t)
			if form.uri == "" {
				form.uri = c.uri("it's 100%.pawns")
			}
			test(c, form.uri, func(text string) string { return form.mark + strings.ReplaceAll(text, "\n", form.lineEnd) })
		})
	}
}

func TestPositions(t *testing.T) {
	eachForm(t, func(c *client, uri string, saved func(string) string) {
		c.open(uri, saved(bumping))
		d := c.wantCodes(uri, "missing-bang")[0]
		if d.Range.Start != c.find(uri, "«*»!q").Start || d.Severity != 1 || len(d.RelatedInformation) == 0 || d.RelatedInformation[0].Location.URI != uri {
			c.Errorf("the diagnostic is %+v", d)
		}
		c.wantHover(uri, "*!«q»", "q :: Ref Int", "may share with `p`")
		c.wantHover(uri, "«bump» ::", "sharing bump !p = _", "pre nosharing", "post nosharing")
		c.wantHover(uri, "Ref «Int»", "data Int")
		c.wantDefinition(uri, "length «label»", uri, "«label» =")
		c.wantDefinition(uri, "q = «p»", uri, "bump «p» =")
		c.mend(uri, "missing-bang")
		c.apply(uri, textEdit{c.find(uri, "«😀»é"), "🙂🙂"}, textEdit{c.find(uri, "length «label»"), "lable"})
		if d := c.wantCodes(uri, "undefined")[0]; d.Range != c.find(uri, "«lable»") {
			c.Errorf("the diagnostic is %+v", d)
		}
	})
}

func TestFormatting(t *testing.T) {
	eachForm(t, func(c *client, uri string, saved func(string) string) {
		format := func() (edits []textEdit) {
			params := about(uri)
			params["options"] = object{"tabSize": 8, "insertSpaces": true}
			c.call("textDocument/formatting", params, &edits)
			return edits
		}
		c.open(uri, saved("f   x = x+1 -- 😀\n\ng y=f   y"))
		if c.apply(uri, format()...); !strings.HasPrefix(c.texts[uri], saved("f x = x + 1")) || !strings.HasSuffix(c.texts[uri], strings.TrimPrefix(saved("😀\n\ng y = f y\n"), "\uFEFF")) {
			c.Errorf("formatted as %q", c.texts[uri])
		}
		for _, text := range []string{c.texts[uri], "f   x = (", "% classic\n\nf(x)   = x.\n"} {
			if c.rewrite(uri, text); len(format()) > 0 {
				c.Errorf("%q is changed", text)
			}
		}
		if len(c.notices) != 2 || !strings.HasPrefix(c.notices[0], "window/showMessage") {
			c.Errorf("the user was told %s", c.notices)
		}
	})
}

func TestDiagnosticsArriveUnasked(t *testing.T) {
	c := initialized(t)
	uri := c.open(c.uri("a.pawns"), "")
	if m := c.receive(); !strings.Contains(string(m.Params), uri) {
		t.Fatalf("%s does not spell the URI as the client did", m.Params)
	}
	const typed = "f b = case b of True -> 1"
	for i := range len(typed) {
		c.apply(uri, textEdit{span{position{0, i}, position{0, i}}, typed[i : i+1]})
	}
	published := 0
	for shown := []diagnostic(nil); len(shown) != 1 || shown[0].Code != "incomplete-case" || shown[0].Severity != 2; shown = c.shown[unescaped(uri)] {
		c.receive()
		published++
	}
	if published > len(typed)/2 {
		t.Errorf("%d checks for %d quick keys", published, len(typed))
	}
	c.notify("textDocument/didClose", about(uri))
	c.wantCodes(uri)
}

func TestImports(t *testing.T) {
	c := initialized(t, "-I", "lib")
	const good = "% A library.\n\ntype shape ---> dot.\n!count :: ref(int).\narea(s) = 0.\n"
	library := c.save("lib/shapes.pns", good+"wrong(x) = unknown.\n")
	main := c.open(c.uri("main.pawns"), "import shapes\nf :: () -> Int implicit ro count\nf () = *count + area Dot\n")
	c.wantCodes(main)
	c.wantCodes(library, "undefined")
	c.wantDefinition(main, "«area»", library, "«area»")
	c.wantDefinition(main, "«Dot»", library, "«dot»")
	c.wantDefinition(main, "«count»", library, "«count»")
	c.wantDefinition(main, "«shapes»", library, "«»%")
	c.wantHover(main, "«Dot»", "Dot :: Shape")

	c.open(library, c.texts[library])
	c.wantCodes(library, "undefined") // once, though two programs have it
	c.wantHover(library, "«dot»", "dot :: shape")
	c.rewrite(library, strings.Replace(good, "area", "size", 1))
	c.wantCodes(library)
	c.wantCodes(main, "undefined")
	c.notify("textDocument/didClose", about(library))
	c.wantCodes(main)
	c.wantCodes(library, "undefined")

	c.save("lib/shapes.pns", good)
	c.notify("workspace/didChangeWatchedFiles", object{"changes": []object{{"uri": library, "type": 2}}})
	c.wantCodes(library)

	c.rewrite(main, "import fresh\nf = g\n")
	c.wantCodes(main, "import")
	c.open(c.uri("fresh.pawns"), "g = 1\n") // It is on no disk.
	c.wantCodes(main)
}

func TestLatin1OnDisk(t *testing.T) {
	c := initialized(t)
	c.save("old.pawns", "-- caf\xe9\ng = 1\n")
	c.wantHover(c.open(c.uri("main.pawns"), "import old\nf = g\n"), "= «g»", "g :: Int", "caf")
}

func TestBundledModules(t *testing.T) {
	c := initialized(t)
	site := c.definition(c.open(c.uri("main.pawns"), "f xs = reverse xs\n"), "«reverse»")
	parsed, err := url.Parse(site.URI)
	c.must(err)
	text, err := os.ReadFile(parsed.Path)
	c.must(err)
	prelude := c.open(site.URI, string(text))
	if site.Range != c.find(prelude, "\n«reverse» xs") {
		t.Errorf("reverse is defined at %v", site)
	}
	c.wantCodes(prelude)
	c.wantHover(prelude, "\nnot «b»", "b :: Bool")
}

func TestQuickFixes(t *testing.T) {
	c := initialized(t)
	for text, code := range map[string]string{
		"same :: [a] -> [a]\n    sharing same xs = r\nsame xs = xs\n":                                                      "postcondition",
		"same :: list(T) -> list(T)\n    sharing same(xs) = r pre nosharing post nosharing.\nsame(xs) = xs.\n":             "postcondition",
		"main :: () -> ()\n    implicit rw io\nmain () = print_int 1\n":                                                    "missing-call-bang",
		"set :: ref(int) -> void sharing set(!p) = v pre nosharing post nosharing.\nset(p) = { q = p; *!q := 1; void }.\n": "missing-bang",
		"f :: int -> Int\nf n = n\n": "type",
	} {
		c.mend(c.open(c.uri("a.pawns"), text), code)
	}
	uri := c.open(c.uri("b.pawns"), "main :: () -> ()\r\n    implicit rw io\r\nmain () =\r\n    print_int 1\r\n    print_int 2\r\n")
	if actions := c.actions(uri, span{}); len(actions) > 0 {
		t.Errorf("on a line with no error: %+v", actions)
	}
	want := strings.ReplaceAll(c.texts[uri], "print", "!print")
	if c.apply(uri, c.actions(uri, span{}, "source.fixAll")[0].Edit.Changes[uri]...); c.texts[uri] != want {
		t.Errorf("all fixed is %q", c.texts[uri])
	}
}

func TestSymbols(t *testing.T) {
	c := initialized(t)
	var symbols []struct{ Name string }
	c.call("textDocument/documentSymbol", about(c.open(c.uri("a.pawns"), "f :: Int -> T\nf n = (\ndata T = A | B\n!s :: Ref Int\n")), &symbols)
	var names []string
	for _, s := range symbols {
		names = append(names, s.Name)
	}
	if got := strings.Join(names, " "); got != "f T A B s" {
		t.Errorf("the symbols are %s", got)
	}
}

// TestEveryPrefix types a program, and asks all there is to ask after each key.
func TestEveryPrefix(t *testing.T) {
	c := initialized(t)
	uri := c.open(c.uri("a.pawns"), "")
	for _, key := range bumping {
		end := positionAfter(c.texts[uri])
		c.apply(uri, textEdit{span{end, end}, string(key)})
		for _, at := range []position{end, {1000, 1000}} {
			params := object{"textDocument": object{"uri": uri}, "position": at}
			c.call("textDocument/hover", params, nil)
			c.call("textDocument/definition", params, nil)
		}
		c.actions(uri, span{End: end})
		c.call("textDocument/documentSymbol", about(uri), nil)
	}
	if c.wantCodes(uri, "missing-bang"); len(c.notices) > 0 {
		t.Errorf("the server logged %s", c.notices)
	}
}
