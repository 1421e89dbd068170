package read

// expand-renaming copies functions under new names:
//
//	renaming                       total xs = ... plus x (total rest)
//	    product = total      =>    product xs = ... times x (product rest)
//	    with times = plus
//
// A copy with no signature takes the original's, unless that is a bare type which
// a `with` may have made wrong: then its type is inferred. The body keeps the
// original's positions, and so its other names keep their meaning.

import (
	"cmp"
	"fmt"
	"slices"

	"pawns/ir/fault"
	"pawns/ir/limits"
	"pawns/ir/source"
	"pawns/ir/surface"
)

// ExpandRenaming replaces each renaming by the functions that it defines.
func ExpandRenaming(p *surface.Program, diagnostics *source.Diagnostics) {
	if !slices.ContainsFunc(p.Modules, func(m *surface.Module) bool { return len(m.Renamings) > 0 }) {
		return
	}
	c := copier{diagnostics: diagnostics, pending: map[*surface.Func]*copying{}, signatures: map[*surface.Func]*surface.Signature{}}
	c.substitutions = map[*surface.Renaming]substitution{}
	var copies []*surface.Func
	for _, m := range p.Modules {
		for _, r := range m.Renamings {
			for _, rename := range r.Copies {
				f := &surface.Func{Span: rename.New.Span, Name: rename.New, Source: rename.New.Text}
				c.pending[f] = &copying{module: m, renaming: r, old: rename.Old}
				m.Funcs, copies = append(m.Funcs, f), append(copies, f)
			}
		}
	}
	c.scopes = newScopes(p, &source.Diagnostics{}) // resolve-names reports what is wrong with them.
	for _, m := range p.Modules {
		for _, s := range slices.Backward(m.Signatures) {
			if e := c.scopes[m.File].own[key{values, s.Name.Text}]; e != nil && e.function() != nil {
				c.signatures[e.function()] = s
			}
		}
		for _, r := range m.Renamings {
			for _, rename := range r.With {
				if !rename.Old.IsOperator() {
					c.function(rename.Old, r.Copies[0].New.Text)
				}
			}
		}
		m.Renamings = nil
	}
	for _, f := range copies {
		c.fill(f)
	}
}

type copier struct {
	diagnostics   *source.Diagnostics
	scopes        scopes
	signatures    map[*surface.Func]*surface.Signature
	pending       map[*surface.Func]*copying
	substitutions map[*surface.Renaming]substitution
	copied        int
}

type copying struct {
	module   *surface.Module
	renaming *surface.Renaming
	old      surface.Name
	started  bool
}

// function finds a function that a renaming mentions, or reports that there is none.
func (c *copier) function(name surface.Name, within string) *surface.Func {
	k := key{values, name.Text}
	if meanings := c.scopes.clash(k, name.Pos); meanings != nil {
		reportClash(c.diagnostics.Add(name.Pos, source.Import, within, ambiguous(k, name.Pos)), meanings)
		return nil
	}
	e := c.scopes.find(k, name.Pos)
	if e != nil && e.function() != nil {
		return e.function()
	}
	if !c.scopes.excused(name.Text, name.Pos) {
		d := c.diagnostics.Add(name.Pos, source.Undefined, within, fmt.Sprintf("there is no function `%s` to rename", name.Text))
		c.scopes.explainUndefined(d, k, name.Pos, c.scopes.names(values, name.Pos))
	}
	return nil
}

// fill gives a copy its body; the original may itself be a copy still to fill.
func (c *copier) fill(f *surface.Func) {
	job := c.pending[f]
	if job == nil {
		return
	}
	if job.started {
		c.diagnostics.Add(f.Pos, source.Undefined, f.Source, fmt.Sprintf("`%s` is defined as a copy of itself", f.Source))
		return
	}
	job.started = true
	defer fault.In(f.Source)
	defer delete(c.pending, f)
	original := c.function(job.old, f.Source)
	if original == nil {
		return
	}
	if !c.charge(f, 1) { // before the original, so as to bound the depth of a chain
		return
	}
	c.fill(original)
	if original.Foreign != nil && original.Foreign.Extern {
		d := c.diagnostics.Add(job.old.Pos, source.Undefined, f.Source, fmt.Sprintf("`%s` is extern, so it has no definition to copy", job.old.Text))
		d.Help = "define a function that calls it"
		return
	}
	if c.copied > limits.Copied {
		return
	}
	size := surface.Size(original)
	if s := c.signatures[original]; s != nil {
		size += surface.Size(s)
	}
	if !c.charge(f, size) {
		return
	}
	clone := surface.Clone(original)
	f.Params, f.Body, f.Foreign = clone.Params, clone.Body, clone.Foreign
	c.redirectCalls(f, job)
	if s := c.signatures[original]; s != nil && c.signatures[f] == nil && (job.renaming.With == nil || !isBare(s)) {
		c.signatures[f] = &surface.Signature{Span: f.Span, Name: f.Name, Type: surface.Clone(s.Type)}
		job.module.Signatures = append(job.module.Signatures, c.signatures[f])
	}
}

// charge counts nodes that are copied for f, and reports whether they are within the limit.
func (c *copier) charge(f *surface.Func, nodes int) bool {
	within := c.copied <= limits.Copied
	if c.copied += nodes; within && c.copied > limits.Copied {
		c.diagnostics.Add(f.Pos, source.Limit, f.Source, fmt.Sprintf("renaming copies more than %d expressions", limits.Copied))
	}
	return c.copied <= limits.Copied
}

func (c *copier) meaning(n surface.Name) *entity { return c.scopes.find(key{values, n.Text}, n.Pos) }

// substitution is the new names that a renaming gives.
type substitution struct {
	functions map[*entity]*surface.Name
	operators map[string]*surface.Name
}

func (c *copier) substitution(r *surface.Renaming) substitution {
	s, known := c.substitutions[r]
	if known {
		return s
	}
	s = substitution{map[*entity]*surface.Name{}, map[string]*surface.Name{}}
	for _, rename := range slices.Backward(slices.Concat(r.Copies, r.With)) {
		if old := c.meaning(rename.Old); old != nil {
			s.functions[old] = &rename.New
		}
	}
	for _, rename := range slices.Backward(r.With) {
		s.operators[rename.Old.Text] = &rename.New
	}
	c.substitutions[r] = s
	return s
}

func (c *copier) redirectCalls(f *surface.Func, job *copying) {
	s, original, own := c.substitution(job.renaming), c.meaning(job.old), f.Name
	// operator returns what replaces an operator, as a function, or nil.
	operator := func(op string, at surface.Node) surface.Expr {
		if s.operators[op] == nil {
			return nil
		}
		return &surface.Ident{Node: at, Name: op, Renamed: s.operators[op]}
	}
	surface.RewriteDecl(f, func(e surface.Expr) surface.Expr {
		switch n := e.(type) {
		case *surface.Ident:
			if old := c.meaning(globalName(n)); old == original {
				n.Renamed = &own // Of two copies of one function, each calls itself.
			} else if replacement := s.functions[old]; replacement != nil {
				n.Renamed = replacement
			} else if n.Renamed != nil {
				return cmp.Or(operator(n.Renamed.Text, n.Node), e)
			}
		case *surface.Operator:
			return cmp.Or(operator(n.Op, n.Node), e)
		case *surface.Binary:
			if fn := operator(n.Op, n.Node); fn != nil {
				return &surface.Apply{Fn: fn, Args: []surface.Expr{n.L, n.R}}
			}
		}
		return e
	})
}

// globalName returns the name that n stands for if it is not a local.
func globalName(n *surface.Ident) surface.Name {
	if n.Renamed != nil {
		return *n.Renamed
	}
	return surface.Name{Span: n.Span, Text: n.Name}
}

// isBare reports whether a signature has no clauses.
func isBare(s *surface.Signature) bool {
	bare := s.Type != nil
	v := surface.Visitor{Type: func(t *surface.TypeExpr) {
		if arrow, ok := (*t).(*surface.TypeArrow); ok && (arrow.Sharing != nil || arrow.Implicit != nil) {
			bare = false
		}
	}}
	v.Decl(s)
	return bare
}
