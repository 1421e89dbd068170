package surface

import "reflect"

// Visitor reaches everything in a declaration, bottom up: unlike Children, it
// goes into patterns, specs and types, and the conditions in those. Any of its
// functions may be nil.
type Visitor struct {
	Expr    func(*Expr) // must replace the Block of a body or condition by a Block
	Type    func(*TypeExpr)
	Spec    func(*Spec)
	Pattern func(*Pattern)

	child func(*Expr) // v.expr, which would otherwise be allocated at every node
}

// Decl visits the parts of d.
func (v *Visitor) Decl(d Decl) {
	v.child = v.expr
	switch d := d.(type) {
	case *DataDecl:
		for _, c := range d.Constructors {
			v.types(c.Fields)
		}
	case *AliasDecl:
		v.typ(&d.Type)
	case *SpecDecl:
		v.spec(d.Spec)
	case *StateDecl:
		v.spec(d.Spec)
		v.typ(&d.Type)
	case *Signature:
		v.typ(&d.Type)
	case *Func:
		v.typ(&d.Signature)
		v.params(d.Params)
		v.block(&d.Body)
	}
}

func (v *Visitor) expr(slot *Expr) {
	(*slot).Children(v.child)
	switch n := (*slot).(type) {
	case *Marked:
		v.spec(n.Spec)
	case *Lambda:
		v.params(n.Params)
	case *Ascribe:
		v.typ(&n.As)
	case *Case:
		for _, alt := range n.Alts {
			v.pattern(alt.Pattern)
		}
	case *Statement:
		v.marks(n.Marks)
		v.marks(n.Trailing)
	}
	if v.Expr != nil {
		v.Expr(slot)
	}
}

func (v *Visitor) block(slot **Block) {
	if *slot != nil {
		e := Expr(*slot)
		v.expr(&e)
		*slot = e.(*Block)
	}
}

func (v *Visitor) typ(slot *TypeExpr) {
	switch t := (*slot).(type) {
	case nil:
		return
	case *TypeApp:
		v.types(t.Args)
	case *TypeArrow:
		v.types(t.Params)
		v.typ(&t.Result)
		if s := t.Sharing; s != nil {
			v.params(s.Params)
			v.block(&s.Pre)
			v.block(&s.Post)
		}
	}
	if v.Type != nil {
		v.Type(slot)
	}
}

func (v *Visitor) types(ts []TypeExpr) {
	for i := range ts {
		v.typ(&ts[i])
	}
}

func (v *Visitor) params(params []*Param) {
	for _, p := range params {
		v.spec(p.Spec)
	}
}

func (v *Visitor) marks(marks []*Mark) {
	for _, m := range marks {
		v.spec(m.Spec)
	}
}

func (v *Visitor) spec(s *Spec) {
	if s == nil {
		return
	}
	v.typ(&s.Type)
	for _, arg := range s.Args {
		v.spec(arg)
	}
	if v.Spec != nil {
		v.Spec(s)
	}
}

func (v *Visitor) pattern(p *Pattern) {
	for _, arg := range p.Args {
		v.pattern(arg)
	}
	if v.Pattern != nil {
		v.Pattern(p)
	}
}

// Size counts the expressions, types, specs and patterns in d.
func Size(d Decl) int {
	n := 0
	v := Visitor{Expr: func(*Expr) { n++ }, Type: func(*TypeExpr) { n++ }, Spec: func(*Spec) { n++ }, Pattern: func(*Pattern) { n++ }}
	v.Decl(d)
	return n
}

// Rewrite applies rule, bottom up, to every node of type T in e. A node that the
// rule makes without a position takes that of the node it replaces.
func Rewrite[T Expr](e Expr, rule func(T) Expr) Expr {
	replace := replacer(rule)
	var visit func(slot *Expr)
	visit = func(slot *Expr) {
		(*slot).Children(visit)
		replace(slot)
	}
	visit(&e)
	return e
}

// Rewriter returns a Visitor that rewrites with rule, to use on many declarations.
func Rewriter[T Expr](rule func(T) Expr) *Visitor { return &Visitor{Expr: replacer(rule)} }

// RewriteDecl is Rewrite for all the expressions in d, conditions included.
func RewriteDecl[T Expr](d Decl, rule func(T) Expr) {
	Rewriter(rule).Decl(d)
}

func replacer[T Expr](rule func(T) Expr) func(*Expr) {
	return func(slot *Expr) {
		if old, ok := (*slot).(T); ok {
			if made := rule(old); made != *slot {
				if !made.At().Pos.IsValid() {
					*made.At() = *old.At()
				}
				*slot = made
			}
		}
	}
}

// Walk calls visit on e and, while that returns true, on the nodes below.
func Walk(e Expr, visit func(Expr) bool) {
	var step func(slot *Expr)
	step = func(slot *Expr) {
		if visit(*slot) {
			(*slot).Children(step)
		}
	}
	step(&e)
}

// Clone returns a copy of a node that shares no node with it. Source files and
// checked types, which never change, are shared.
func Clone[T any](node T) T {
	unshare(reflect.ValueOf(&node).Elem())
	return node
}

func unshare(v reflect.Value) {
	switch v.Kind() {
	case reflect.Pointer, reflect.Interface:
		target := reflect.Indirect(v.Elem())
		if !target.IsValid() || target.Type().PkgPath() != reflect.TypeFor[Span]().PkgPath() {
			return
		}
		fresh := reflect.New(target.Type())
		fresh.Elem().Set(target)
		unshare(fresh.Elem())
		v.Set(fresh)
	case reflect.Slice:
		if v.Len() > 0 {
			v.Set(reflect.AppendSlice(reflect.Zero(v.Type()), v))
		}
		for i := range v.Len() {
			unshare(v.Index(i))
		}
	case reflect.Struct:
		for i := range v.NumField() {
			unshare(v.Field(i))
		}
	}
}
