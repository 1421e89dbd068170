package weaken

import (
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/tools/go/ast/inspector"
)

const prefix = "//rule:"

type kind string

const (
	skip      kind = "skip"
	makeFalse kind = "false"
	makeTrue  kind = "true"
	makeNil   kind = "nil"
)

type directive struct {
	kind     kind
	name     string
	at       token.Position
	from, to int // the offsets of the statement or the value
}

type file struct {
	path, pkg, text string
	directives      []directive
}

// find returns the Go files under root that have directives, other than tests and those that go ignores.
func find(root string) (files []*file, err error) {
	err = filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		name := entry.Name()
		if entry.IsDir() && path != root && (name == "testdata" || name[0] == '.' || name[0] == '_') {
			return fs.SkipDir
		} else if entry.IsDir() || !strings.HasSuffix(name, ".go") || strings.HasSuffix(name, "_test.go") {
			return nil
		}
		text, err := os.ReadFile(path)
		if err != nil || !strings.Contains(string(text), prefix) {
			return err
		}
		f, err := parse(path, string(text))
		if err == nil && len(f.directives) > 0 {
			files = append(files, f)
		}
		return err
	})
	return files, err
}

func parse(path, text string) (*file, error) {
	positions := token.NewFileSet()
	syntax, err := parser.ParseFile(positions, path, text, parser.ParseComments|parser.SkipObjectResolution)
	if err != nil {
		return nil, err
	}
	// The outermost statement that starts on each line.
	statements := map[int]inspector.Cursor{}
	for c := range inspector.New([]*ast.File{syntax}).Root().Preorder() {
		if stmt, ok := c.Node().(ast.Stmt); ok && startsLine(text, positions.Position(stmt.Pos())) {
			if line := positions.Position(stmt.Pos()).Line; !statements[line].Valid() {
				statements[line] = c
			}
		}
	}
	f := &file{path: path, pkg: syntax.Name.Name, text: text}
	for _, group := range syntax.Comments {
		for _, comment := range group.List {
			words, isDirective := strings.CutPrefix(comment.Text, prefix)
			if !isDirective {
				continue
			}
			how, name, _ := strings.Cut(words, " ")
			d := directive{kind: kind(how), name: strings.TrimSpace(name), at: positions.Position(comment.Pos())}
			below := statements[positions.Position(group.End()).Line+1]
			if !startsLine(text, d.at) || !below.Valid() {
				return nil, fmt.Errorf("%s: a directive needs a line of its own, just above a statement", d.at)
			}
			target, err := d.target(below)
			if err != nil {
				return nil, fmt.Errorf("%s: %w", d.at, err)
			}
			d.from, d.to = positions.Position(target.Pos()).Offset, positions.Position(target.End()).Offset
			f.directives = append(f.directives, d)
		}
	}
	return f, nil
}

func startsLine(text string, at token.Position) bool {
	return strings.TrimSpace(text[at.Offset-at.Column+1:at.Offset]) == ""
}

// target returns the part of a statement that d changes.
func (d directive) target(stmt inspector.Cursor) (ast.Node, error) {
	switch {
	case !slices.Contains([]kind{skip, makeFalse, makeTrue, makeNil}, d.kind):
		return nil, fmt.Errorf("%q is not a kind of directive", d.kind)
	case d.name == "":
		return nil, errors.New("the directive has no name")
	case d.kind == skip && !canSkip(stmt.Node()):
		return nil, errors.New("a declaration, a label or a case cannot be skipped")
	case d.kind == skip:
		return stmt.Node(), nil
	}
	if values := valuesOf(stmt); len(values) == 1 {
		return values[0], nil
	}
	return nil, errors.New("the statement is not an if, a case of a switch with no tag, or an assignment or a return of one value")
}

func canSkip(stmt ast.Node) bool {
	switch stmt := stmt.(type) {
	case *ast.DeclStmt, *ast.LabeledStmt, *ast.CaseClause, *ast.CommClause:
		return false
	case *ast.AssignStmt:
		return stmt.Tok != token.DEFINE
	}
	return true
}

func valuesOf(c inspector.Cursor) []ast.Expr {
	switch stmt := c.Node().(type) {
	case *ast.IfStmt:
		return []ast.Expr{stmt.Cond}
	case *ast.CaseClause:
		if choice, ok := c.Parent().Parent().Node().(*ast.SwitchStmt); ok && choice.Tag == nil {
			return stmt.List
		}
	case *ast.AssignStmt:
		if len(stmt.Lhs) == 1 {
			return stmt.Rhs
		}
	case *ast.ReturnStmt:
		return stmt.Results
	}
	return nil
}
