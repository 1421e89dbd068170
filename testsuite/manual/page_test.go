package manual

import (
	"bytes"
	"fmt"
	"regexp"
	"strings"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/extension"
	"github.com/yuin/goldmark/text"
)

// page is what the tests need of one Markdown file.
type page struct {
	path    string // from the root of the checkout
	source  []byte
	steps   []step
	links   []string
	anchors map[string]bool
}

// step is a code block, a code span in the prose, or a comment that acts alone.
type step struct {
	kind       stepKind
	language   string // of a block
	text       string
	start, end int               // of the text, in the page
	markers    map[string]string // from the comments just above a block
}

type stepKind int

const (
	codeBlock stepKind = iota
	codeSpan
	hiddenFile     // the text is a name, and then the contents
	hiddenCommands // the text is a shell script
)

func (p *page) position(s step) string {
	return fmt.Sprintf("%s:%d", p.path, 1+bytes.Count(p.source[:s.start], []byte("\n")))
}

func parsePage(path string, source []byte) *page {
	p := &page{path: path, source: source, anchors: map[string]bool{}}
	document := goldmark.New(goldmark.WithExtensions(extension.Table)).Parser().Parse(text.NewReader(source))
	ast.Walk(document, func(node ast.Node, entering bool) (ast.WalkStatus, error) {
		if entering {
			p.add(node)
		}
		return ast.WalkContinue, nil
	})
	return p
}

func (p *page) add(node ast.Node) {
	switch node := node.(type) {
	case *ast.FencedCodeBlock:
		p.addBlock(node, string(node.Language(p.source)))
	case *ast.CodeBlock:
		p.addBlock(node, "")
	case *ast.CodeSpan:
		if first, ok := node.FirstChild().(*ast.Text); ok {
			p.steps = append(p.steps, step{kind: codeSpan, text: p.plainText(node), start: first.Segment.Start})
		}
	case *ast.HTMLBlock:
		name, value := p.marker(node)
		if kind, alone := map[string]stepKind{"hidden file": hiddenFile, "hidden run": hiddenCommands}[name]; alone {
			p.steps = append(p.steps, step{kind: kind, text: value, start: node.Lines().At(0).Start})
		}
	case *ast.Link:
		p.links = append(p.links, string(node.Destination))
	case *ast.Image:
		p.links = append(p.links, string(node.Destination))
	case *ast.Heading:
		p.addAnchor(p.plainText(node))
	}
}

func (p *page) addBlock(node ast.Node, language string) {
	lines := node.Lines()
	block := step{language: language, text: string(lines.Value(p.source)), markers: map[string]string{}}
	if lines.Len() > 0 {
		block.start, block.end = lines.At(0).Start, lines.At(lines.Len()-1).Stop
	}
	for above := node.PreviousSibling(); above != nil && above.Kind() == ast.KindHTMLBlock; above = above.PreviousSibling() {
		if name, value := p.marker(above.(*ast.HTMLBlock)); name != "" && !strings.HasPrefix(name, "hidden ") {
			block.markers[name] = value
		}
	}
	p.steps = append(p.steps, block)
}

// marker reads a comment of the form <!-- name: value -->.
func (p *page) marker(node *ast.HTMLBlock) (name, value string) {
	comment := string(node.Lines().Value(p.source))
	if node.HasClosure() {
		comment += string(node.ClosureLine.Value(p.source))
	}
	if parts := regexp.MustCompile(`(?s)^\s*<!-- ([a-z ]+):\s(.*?)\s*-->`).FindStringSubmatch(comment); parts != nil {
		return parts[1], parts[2]
	}
	return "", ""
}

// addAnchor names a heading as GitHub does.
func (p *page) addAnchor(heading string) {
	name := regexp.MustCompile(`[^\pL\pN _-]`).ReplaceAllString(strings.ToLower(heading), "")
	name = strings.ReplaceAll(name, " ", "-")
	unique := name
	for n := 1; p.anchors[unique]; n++ {
		unique = fmt.Sprintf("%s-%d", name, n)
	}
	p.anchors[unique] = true
}

func (p *page) plainText(node ast.Node) (plain string) {
	if leaf, ok := node.(*ast.Text); ok {
		return strings.ReplaceAll(string(leaf.Value(p.source)), "\n", " ")
	}
	for child := node.FirstChild(); child != nil; child = child.NextSibling() {
		plain += p.plainText(child)
	}
	return plain
}
