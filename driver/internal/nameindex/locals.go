package nameindex

import (
	"slices"

	"pawns/ir/source"
	"pawns/ir/surface"
	"pawns/ir/types"
)

// local is a parameter, a local variable, or a name in a sharing clause.
type local struct {
	name   string
	sites  []surface.Span
	clause source.Pos        // of the sharing clause that it is a name in, if any
	slot   func() types.Type // reads where typecheck leaves its type
}

// frame is the variables that one scope binds.
type frame map[string]*local

func (f *finder) find(name string) *local {
	for _, frame := range slices.Backward(f.frames) {
		if v := frame[name]; v != nil {
			return v
		}
	}
	return nil
}

func (f *finder) bind(name string, at source.Pos, slot func() types.Type) {
	if name == "_" || name == "()" {
		return
	}
	v := f.find(name)
	if v == nil || !f.clause.IsValid() { // To bind a name again in a condition is to use it.
		v = &local{name: name, sites: []surface.Span{wordAt(at)}, clause: f.clause, slot: slot}
		f.frames[len(f.frames)-1][name] = v
	}
	f.add(at, &Occurrence{local: v, host: f.host, binds: true})
}

func (f *finder) use(n *surface.Local) {
	if v := f.find(n.Name); v != nil {
		f.add(n.Pos, &Occurrence{local: v, host: f.host, instance: func() types.Type { return n.Type }})
	} else { // A condition may use a name that it never binds.
		f.bind(n.Name, n.Pos, func() types.Type { return n.Type })
	}
}

// within walks in a scope of its own, and returns what that bound.
func (f *finder) within(walk func()) frame {
	made := frame{}
	f.frames = append(f.frames, made)
	walk()
	f.frames = f.frames[:len(f.frames)-1]
	return made
}

// join brings into scope the variables that every branch bound.
func (f *finder) join(branches []frame) {
	if len(branches) == 0 {
		return
	}
	for name, first := range branches[0] {
		if slices.ContainsFunc(branches, func(made frame) bool { return made[name] == nil }) {
			continue
		}
		joined := &local{name: name, clause: first.clause, slot: first.slot}
		for _, made := range branches {
			joined.sites = append(joined.sites, made[name].sites...)
		}
		f.frames[len(f.frames)-1][name] = joined
	}
}

func behindRefs(count int, t types.Type) types.Type {
	for ; count > 0 && t != nil; count-- {
		t = types.Ref.Of(t)
	}
	return t
}

// settleLocalTypes reads the types that typecheck has just left in the tree.
func (x *Index) settleLocalTypes() {
	clauses := map[source.Pos]map[string]types.Type{}
	for _, g := range x.globals.all {
		collectClauses(g.typ, clauses)
	}
	for _, o := range x.occurrences {
		switch v := o.local; {
		case v == nil:
		case v.clause.IsValid():
			o.typ = clauses[v.clause][v.name]
		case o.host.Body == nil && o.host.Foreign == nil:
			o.typ = x.declaredType(o.host, v)
		case o.instance != nil && o.instance() != nil:
			o.typ = o.instance()
		default:
			o.typ = v.slot()
		}
	}
}

// declaredType returns the type that a signature gives a parameter, or nil.
func (x *Index) declaredType(f *surface.Func, v *local) types.Type {
	rest := f.Type
	for _, name := range x.globals.bySite[f.Name.Pos].params {
		arrow, ok := rest.(*types.Arrow)
		if !ok {
			break
		}
		if rest = arrow.Result; name == v.name {
			return arrow.Param
		}
	}
	return nil
}

// collectClauses adds the types of the names in each sharing clause of t, by its position.
func collectClauses(t types.Type, clauses map[source.Pos]map[string]types.Type) {
	if t == nil {
		return
	}
	if arrow, ok := t.(*types.Arrow); ok && arrow.Contract != nil && clauses[arrow.Contract.Pos] == nil {
		c, names := arrow.Contract, map[string]types.Type{}
		collectNames(slices.Concat(c.Pre, c.Post), names)
		for _, formal := range append(slices.Clip(c.Params), c.Result) {
			names[formal.Name] = formal.Type
		}
		clauses[c.Pos] = names
	}
	for _, part := range t.Parts() {
		collectClauses(part, clauses)
	}
}

func collectNames(c types.Condition, names map[string]types.Type) {
	for _, clause := range c {
		for _, alternative := range clause.Alternatives {
			collectNames(alternative, names)
		}
		for terms := []*types.Term{clause.Left, clause.Right}; len(terms) > 0; terms = terms[1:] {
			if t := terms[0]; t != nil && t.Kind == types.NameTerm {
				names[t.Name] = t.Type
			} else if t != nil {
				terms = append(terms, t.Args...)
			}
		}
	}
}
