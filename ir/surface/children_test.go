package surface

import (
	"go/ast"
	"go/parser"
	"go/token"
	"reflect"
	"slices"
	"testing"
)

func everyForm() []Expr {
	return []Expr{
		&Ident{}, &Marked{}, &Marking{}, &Binary{}, &Negate{}, &Operator{}, &List{}, &Tuple{}, &If{}, &Con{},
		&Local{}, &Global{}, &StateVar{}, &Int{}, &String{}, &Construct{}, &Prim{}, &Apply{}, &Deref{}, &Lambda{},
		&Ascribe{}, &Case{}, &Bind{}, &Assign{}, &Block{}, &Statement{}, &Abstract{}, &Hole{}, &Closure{},
		&Enclose{}, &Match{}, &Switch{}, &Field{}, &Fork{}, &Goto{}, &Miss{},
	}
}

// fill puts a leaf in every slot for an expression in v, and returns the slots.
func fill(v reflect.Value) (slots []*Expr) {
	switch {
	case v.Type() == reflect.TypeFor[Expr]():
		v.Set(reflect.ValueOf(&Int{}))
		return []*Expr{v.Addr().Interface().(*Expr)}
	case v.Type() == reflect.TypeFor[*Alt](), v.Type() == reflect.TypeFor[*Arm]():
		v.Set(reflect.New(v.Type().Elem()))
		return fill(v.Elem())
	case v.Kind() == reflect.Slice:
		v.Set(reflect.MakeSlice(v.Type(), 2, 2))
		return append(fill(v.Index(0)), fill(v.Index(1))...)
	case v.Kind() == reflect.Struct:
		for i := range v.NumField() {
			slots = append(slots, fill(v.Field(i))...)
		}
	}
	return slots
}

func TestChildrenOffersEveryField(t *testing.T) {
	for _, e := range everyForm() {
		want := fill(reflect.ValueOf(e).Elem())
		var got []*Expr
		e.Children(func(slot *Expr) { got = append(got, slot) })
		if !slices.Equal(got, want) {
			t.Errorf("%T offers %d slots, which are not its %d in order", e, len(got), len(want))
		}
	}
}

// Reflection cannot list the types of a package, so this reads their source.
func TestEveryFormIsListed(t *testing.T) {
	file, err := parser.ParseFile(token.NewFileSet(), "expr.go", nil, 0)
	if err != nil {
		t.Fatal(err)
	}
	listed := map[string]bool{"Pattern": true} // It has a Node, but is no expression.
	for _, e := range everyForm() {
		listed[string(formOf(e))] = true
	}
	for n := range ast.Preorder(file) {
		spec, ok := n.(*ast.TypeSpec)
		if !ok || listed[spec.Name.Name] {
			continue
		}
		if s, ok := spec.Type.(*ast.StructType); ok && len(s.Fields.List) > 0 {
			if first, ok := s.Fields.List[0].Type.(*ast.Ident); ok && first.Name == "Node" {
				t.Errorf("everyForm lacks %s", spec.Name)
			}
		}
	}
}
