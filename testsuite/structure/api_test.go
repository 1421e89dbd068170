package structure

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/sebdah/goldie/v2"
	"golang.org/x/tools/go/packages"
)

// TestAPI shows any change to what other modules can use.
func TestAPI(t *testing.T) {
	var listing strings.Builder
	for _, p := range publicPackages(t) {
		for _, line := range api(p, (*types.Package).Name) {
			fmt.Fprintf(&listing, "%s: %s\n", strings.TrimPrefix(p.PkgPath, "pawns/"), line)
		}
	}
	goldie.New(t, goldie.WithFixtureDir(".")).Assert(t, "api", []byte(listing.String()))
}

// TestAPICanBeNamed finds a signature that mentions an internal or unexported type.
func TestAPICanBeNamed(t *testing.T) {
	qualified := regexp.MustCompile(`(pawns/[\w/]+)\.(\w+)`)
	for _, p := range publicPackages(t) {
		for _, line := range api(p, (*types.Package).Path) {
			for _, m := range qualified.FindAllStringSubmatch(line, -1) {
				if isInternal(m[1]) || !ast.IsExported(m[2]) {
					t.Errorf("%s: another module cannot name %s in: %s", p.PkgPath, m[0], line)
				}
			}
		}
	}
}

// api has a line for each exported constant, variable, function, type, field and method.
func api(p *packages.Package, qualifier types.Qualifier) (lines []string) {
	show := func(t types.Type) string { return types.TypeString(t, qualifier) }
	for _, name := range p.Types.Scope().Names() {
		if !ast.IsExported(name) {
			continue
		}
		switch object := p.Types.Scope().Lookup(name).(type) {
		case *types.Const:
			lines = append(lines, "const "+name+" "+show(object.Type()))
		case *types.Var:
			lines = append(lines, "var "+name+" "+show(object.Type()))
		case *types.Func:
			lines = append(lines, "func "+name+strings.TrimPrefix(show(object.Type()), "func"))
		case *types.TypeName:
			lines = append(lines, typeAPI(object, show)...)
		}
	}
	return lines
}

func typeAPI(object *types.TypeName, show func(types.Type) string) (lines []string) {
	name, t := object.Name(), object.Type()
	// An alias of an internal type is its only name, so its fields and methods are listed here.
	if named, ok := types.Unalias(t).(*types.Named); object.IsAlias() && (!ok || !isInternal(named.Obj().Pkg().Path())) {
		return []string{"type " + name + " = " + show(types.Unalias(t))}
	}
	methods := types.NewMethodSet(types.NewPointer(t))
	switch shape := t.Underlying().(type) {
	case *types.Struct:
		lines = append(lines, "type "+name+" struct")
		for field := range shape.Fields() {
			if field.Exported() {
				lines = append(lines, "field "+name+"."+field.Name()+" "+show(field.Type()))
			}
		}
	case *types.Interface:
		lines, methods = append(lines, "type "+name+" interface"), types.NewMethodSet(t)
	default:
		lines = append(lines, "type "+name+" "+show(shape))
	}
	for method := range methods.Methods() {
		if method.Obj().Exported() {
			lines = append(lines, "method "+name+"."+method.Obj().Name()+strings.TrimPrefix(show(method.Type()), "func"))
		}
	}
	return lines
}

// TestAPIIsDocumented asks for a comment on each exported declaration or on its group.
// A method that implements an interface is described there, and an enumeration at its type.
func TestAPIIsDocumented(t *testing.T) {
	for _, p := range publicPackages(t) {
		demand := func(name *ast.Ident, comments ...*ast.CommentGroup) {
			if name.IsExported() && !slices.ContainsFunc(comments, func(c *ast.CommentGroup) bool { return c != nil }) {
				t.Errorf("%s: %s has no doc comment", p.Fset.Position(name.Pos()), name.Name)
			}
		}
		for _, file := range p.Syntax {
			for _, decl := range file.Decls {
				switch decl := decl.(type) {
				case *ast.FuncDecl:
					if needsComment(p.TypesInfo.Defs[decl.Name].(*types.Func)) {
						demand(decl.Name, decl.Doc)
					}
				case *ast.GenDecl:
					for _, spec := range decl.Specs {
						switch spec := spec.(type) {
						case *ast.TypeSpec:
							demand(spec.Name, decl.Doc, spec.Doc, spec.Comment)
						case *ast.ValueSpec:
							if _, enumerated := p.TypesInfo.TypeOf(spec.Names[0]).(*types.Named); !enumerated || decl.Tok != token.CONST {
								demand(spec.Names[0], decl.Doc, spec.Doc, spec.Comment)
							}
						}
					}
				}
			}
		}
	}
}

func needsComment(f *types.Func) bool {
	receiver := f.Signature().Recv()
	if receiver == nil {
		return true
	}
	t := receiver.Type()
	if pointer, ok := t.(*types.Pointer); ok {
		t = pointer.Elem()
	}
	if !t.(*types.Named).Obj().Exported() || slices.Contains([]string{"String", "Error", "Unwrap"}, f.Name()) {
		return false
	}
	for _, name := range f.Pkg().Scope().Names() {
		shape, ok := f.Pkg().Scope().Lookup(name).Type().Underlying().(*types.Interface)
		if ok && types.Implements(types.NewPointer(t), shape) && types.NewMethodSet(shape).Lookup(f.Pkg(), f.Name()) != nil {
			return false
		}
	}
	return true
}
