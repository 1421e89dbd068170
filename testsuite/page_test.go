package testsuite

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"pawns/driver"
	"pawns/ir/source"
)

// TestPage uses the page of --dump-html in a browser.
func TestPage(t *testing.T) {
	b := newBrowser(t)
	for _, test := range []struct {
		name string
		run  func(*browser)
	}{
		{"passes", testPagePasses}, {"variables", testPageVariables}, {"one function", testPageOfOneFunction},
		{"writes and marks", testPageEffects}, {"markup", testPageKeepsTextAsText}, {"errors", testPageWithErrors}, {"large", testLargePage},
	} {
		t.Run(test.name, func(t *testing.T) {
			b.t = t
			test.run(b)
			b.want(`problems.join()`, "")
		})
	}
}

func (b *browser) show(name, text string, options driver.Options) {
	b.t.Helper()
	options.DumpPage = true
	result, err := driver.New(options).Dump(source.NewFile(name, text))
	if rejected := errors.Is(err, driver.ErrRejected); rejected != (name == "wrong.pawns") || err != nil && !rejected {
		b.t.Fatal(err, result.Diagnostics)
	}
	html, err := result.Page(err)
	b.check(err)
	b.open(html)
}

func (b *browser) want(expression, want string) {
	b.t.Helper()
	if got := evaluate[string](b, "String("+expression+")"); got != want {
		b.t.Errorf("%s\n got %q\nwant %q", expression, got, want)
	}
}

// wantTexts compares the different texts of the elements that match a selector.
func (b *browser) wantTexts(selector string, want ...string) {
	b.t.Helper()
	got := evaluate[[]string](b, fmt.Sprintf(`[...new Set([...document.querySelectorAll(%s)].map(e => e.textContent.trim()))]`, quoted(selector)))
	if !slices.Equal(got, want) {
		b.t.Errorf("%s\n got %q\nwant %q", selector, got, want)
	}
}

func (b *browser) treeExample() string {
	text, err := os.ReadFile("examples/tree.pawns")
	b.check(err)
	return string(text)
}

func testPagePasses(b *browser) {
	b.show("tree.pawns", b.treeExample(), driver.Options{Level: 2})
	b.screenshot("start")
	b.wantTexts(`.folded:is([data-name=check-updates], [data-name=remove-if], [data-name=sharing]) b`, "check-updates")
	b.wantTexts(`[data-name=remove-if] .added`, "below = case key <= here of", "True -> left", "False -> right")

	b.click("nav button", "sharing")
	b.click("[data-name=sharing] .line", "v1 = *slot")
	b.wantTexts("aside h2", "insert, line 9: the alias set after v1 = *slot :: Tree")
	b.wantTexts("svg .group title", "{slot.[Ref.1], slot.[Ref.1,Branch.1], v1.[Branch.1]}",
		"{slot.[Ref.1], slot.[Ref.1,Branch.3], v1.[Branch.3]}", "{slot.[Ref.1,Branch.2], v1.[Branch.2]}")
	b.want(`document.querySelectorAll('svg .edge').length`, "1")
	b.wantTexts(".source .chosen", "case *slot of")
	b.press("ArrowDown", "ArrowDown", "ArrowDown")
	b.wantTexts("aside h2", "insert, line 10: the alias set after v2 = Leaf :: Tree")
	b.press("v")
	b.wantTexts("[data-name=sharing] .lit", "v2")

	b.click(".source .line", "below =")
	b.wantTexts("svg .variable text", "slot", "below")
	b.click("[data-name=sharing] .variable", "right")
	b.screenshot("aliases")
	b.press("Escape", "d", "r", "ArrowRight")
	b.want(`[document.querySelector('aside').hidden, document.querySelectorAll('.lit').length]`, "true,0")
	b.want(`getComputedStyle(document.body).backgroundColor`, "rgb(20, 23, 28)")
	b.wantTexts(".column.current b", "erase-annotations")
	b.click("nav button", "loopify")
	b.click(".source .variable", "slot")
	b.screenshot("dark")
}

func testPageVariables(b *browser) {
	const program = `count :: Int -> Int -> Int
count x' n = if n == 0 then x' else count (x' + 2) (n - 1)

other :: Int -> Int
other x' = x' * x'

main :: () -> ()
    implicit rw io
main () = !print_int (other (count 1 5))
`
	b.show("x.pawns", program, driver.Options{Level: 1})
	b.click(".source .variable", "x'")
	b.wantTexts("[data-name=loopify] .lit", "x'", "x'#2")
	b.want(`document.querySelector('[data-name=lower-data] .lit').textContent`, "%x'.0")
	b.wantTexts("[data-name=emit-c] .lit", "v_x__27", "v2_x__27")
	b.wantTexts("[data-function=other] .lit")
	b.click(".source [data-function=other] .variable", "x'")
	b.wantTexts("[data-function=count] .lit")

	// A variable goes with its function when that is inlined.
	b.show("x.pawns", strings.Replace(program, "x' * x'", "\n    square = x' * x'\n    square + square", 1), driver.Options{Level: 2, Backend: driver.BackendLLVM})
	b.click(".source .variable", "square")
	b.wantTexts("[data-name=inline] [data-function=main] .lit", "square")
	b.wantTexts("[data-name=emit-llvm] .lit", "%square")
}

func testPageEffects(b *browser) {
	const program = `bump :: Ref Int -> () sharing bump !p = _
bump p = *!p := *p + 1

twice :: Ref Int -> Bool -> () sharing twice !p c = _
twice p c =
    q = p
    if c then (bump !q) !p
    if c then (bump !q) !p

main () = *p = 0; twice !p True
`
	b.show("x.pawns", program, driver.Options{Level: 2})
	for i, want := range []string{"writes q · needs !q !p", "writes q · needs !p · spare !q"} {
		line := 7 + i // A join follows the first, and the second is in tail position.
		row := fmt.Sprintf(`.source .line[data-margin="%d"]`, line)
		b.click(row, "if")
		b.want(`document.querySelector('aside h2').textContent.replace(/v\d+/, 'v')`, fmt.Sprintf("twice, line %d: the alias set after v = (bump !q) !p :: ()", line))
		b.want(fmt.Sprintf(`document.querySelector(%s).dataset.effects`, quoted(row)), want)
		b.wantTexts("aside .writes p", "q.[Ref.1]")
		b.wantTexts("aside .marks p", [][]string{
			{"!q needed: written", "!p needed: shares q.[Ref.1] since line 6"},
			{"!p needed: shares q.[Ref.1] since line 6", "!q needless: not used afterwards"},
		}[i]...)
	}
	b.click("nav button", "sharing")
	b.click("[data-name=sharing] .line", "*!p :=")
	b.wantTexts("aside .marks p", "!p needed: written")
	b.click(`.source .line[data-margin="8"]`, "if")
	b.screenshot("effects")
}

func testPageOfOneFunction(b *browser) {
	b.show("tree.pawns", b.treeExample(), driver.Options{DumpFunc: "in_order"})
	b.want(`[...new Set([...document.querySelectorAll('.section')].map(e => e.dataset.function).filter(Boolean))]`, "in_order")
	b.want(`document.querySelector('.source .line').dataset.margin`, "25")
	b.want(`[...document.querySelectorAll('nav .skipped')].some(e => e.textContent == 'inline')`, "true")
}

func testPageKeepsTextAsText(b *browser) {
	const markup = `</script></title><img src=x onerror=problems.push(1)><!--<script>&amp;`
	b.show(markup, "-- "+markup+"\nmain :: () -> ()\n    implicit rw io\nmain () =\n    constructor = \""+markup+"\"\n    !print_string constructor\n", driver.Options{})
	b.want(`[document.images.length, document.scripts.length]`, "0,2")
	b.want(`document.title`, markup+": the passes of pawnsc")
	b.wantTexts("h1", markup)
	b.wantTexts(".source .comment", "-- "+markup)
	b.wantTexts(".source .literal", `"`+markup+`"`)
	b.want(`(() => { try { document.body.innerHTML = '<b>' } catch { return 'refused' } })()`, "refused")
	b.want(`problems.splice(0)`, "require-trusted-types-for")
}

func testPageWithErrors(b *browser) {
	b.show("wrong.pawns", strings.Replace(b.treeExample(), "!below) !slot", "!below)", 1), driver.Options{Level: 2})
	b.wantTexts("summary", "1 error; the last pass to run was check-escapes")
	b.wantTexts(".faulty", "(insert key !below)")
	b.click("#diagnostics button", "wrong.pawns:13:")
	b.wantTexts("svg .variable text", "slot", "below")
	b.want(`document.querySelector('nav .not-run').textContent`, "erase-annotations")
	b.screenshot("errors")
}

func testLargePage(b *browser) {
	var program, calls strings.Builder
	for i := range 140 {
		fmt.Fprintf(&program, "f%d :: [Int] -> Int\nf%[1]d xs =\n    case xs of\n    [] -> %[1]d\n    x : rest -> x + f%[1]d rest\n\n", i)
		fmt.Fprintf(&calls, "    !print_int (f%d l%d)\n", i, i%24)
	}
	program.WriteString("main :: () -> ()\n    implicit rw io\nmain () =\n    l0 = [0]\n")
	for i := 1; i < 24; i++ {
		fmt.Fprintf(&program, "    l%d = %[1]d : l%d\n", i, i/3)
	}
	start := time.Now()
	b.show("large.pawns", program.String()+calls.String(), driver.Options{Level: 2})
	b.t.Log("compiled and opened in", time.Since(start))
	b.click("nav button", "sharing")
	evaluate[bool](b, `(document.querySelector('.source [data-function=main]').scrollIntoView(), true)`)
	evaluate[bool](b, "true")
	start = time.Now()
	b.click(".source .line", "l23 =")
	b.want(`document.querySelectorAll('svg .node').length`, "25") // with io
	b.t.Log("drew an alias set in", time.Since(start))
	b.wantTexts("[data-name=sharing] .chosen .variable:first-child", "l23")
	// Only what has been in view is drawn.
	b.want(`document.querySelectorAll('.line').length < 10000`, "true")
	b.screenshot("large")
}
