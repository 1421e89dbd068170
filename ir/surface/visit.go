package surface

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
