package structure

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"
	"testing"

	"golang.org/x/tools/go/packages"
)

func TestOnlyCommandsPrintOrExit(t *testing.T) {
	forbidden := []string{"fmt.Print", "fmt.Printf", "fmt.Println", "os.Stdin", "os.Stdout", "os.Stderr", "os.Exit", "syscall.Exit"}
	for _, p := range allPackages(t) {
		if p.Name == "main" {
			continue
		}
		for id, object := range p.TypesInfo.Uses {
			var found bool
			if home := object.Pkg(); home == nil {
				found = id.Name == "print" || id.Name == "println"
			} else if isGlobal(object) {
				found = home.Path() == "log" || slices.Contains(forbidden, home.Path()+"."+id.Name)
			}
			if found {
				t.Errorf("%s: only a command may use %s", p.Fset.Position(id.Pos()), id.Name)
			}
		}
	}
}

// TestNoPackageHasState lets a package have tables, but never write to one, lend
// out its address, or call on it a method that could change it.
func TestNoPackageHasState(t *testing.T) {
	for _, p := range allPackages(t) {
		for _, file := range p.Syntax {
			for node := range ast.Preorder(file) {
				for _, target := range changedBy(p, node) {
					if v := rootVariable(p, target); v != nil && isGlobal(v) && folder(v.Pkg().Path()) != "" {
						t.Errorf("%s: may change the package-level variable %s", p.Fset.Position(target.Pos()), v.Name())
					}
				}
			}
		}
	}
}

func isGlobal(object types.Object) bool { return object.Parent() == object.Pkg().Scope() }

func changedBy(p *packages.Package, node ast.Node) []ast.Expr {
	switch n := node.(type) {
	case *ast.AssignStmt:
		return n.Lhs
	case *ast.IncDecStmt:
		return []ast.Expr{n.X}
	case *ast.UnaryExpr:
		if n.Op == token.AND {
			return []ast.Expr{n.X}
		}
	case *ast.CallExpr:
		name := types.ExprString(n.Fun)
		if slices.Contains([]string{"delete", "clear", "copy", "maps.Copy", "slices.Reverse"}, name) || strings.HasPrefix(name, "slices.Sort") {
			return n.Args[:1]
		}
	case *ast.SelectorExpr:
		if s := p.TypesInfo.Selections[n]; s != nil && s.Kind() == types.MethodVal {
			receiver := s.Obj().(*types.Func).Signature().Recv().Type()
			if isPointer(receiver) && !isPointer(s.Recv()) {
				return []ast.Expr{n.X}
			}
		}
	}
	return nil
}

func isPointer(t types.Type) bool {
	_, ok := t.(*types.Pointer)
	return ok
}

// rootVariable returns the x of x, x.f, x[i] or *x.
func rootVariable(p *packages.Package, e ast.Expr) *types.Var {
	switch e := ast.Unparen(e).(type) {
	case *ast.Ident:
		v, _ := p.TypesInfo.Uses[e].(*types.Var)
		return v
	case *ast.SelectorExpr:
		if p.TypesInfo.Selections[e] == nil {
			return rootVariable(p, e.Sel)
		}
		return rootVariable(p, e.X)
	case *ast.IndexExpr:
		return rootVariable(p, e.X)
	case *ast.StarExpr:
		return rootVariable(p, e.X)
	}
	return nil
}
