package core

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"pawns/ir/internal/irtext"
	"pawns/ir/internal/typetext"
	"pawns/ir/types"
)

// speller writes types and contracts, and notes what a dump must then declare.
// A contract has a name, because the analysis tells contracts apart by identity.
type speller struct {
	erase     bool // leave contracts out
	contracts map[*types.Contract]string
	taken     map[string]bool
	unwritten []*types.Contract // named, and still to be declared
	datas     map[*types.DataType]bool
	states    map[*types.State]bool
	dataNames map[string]bool // of all the program's data types
}

// variableSuffix follows a type variable that has the name of a data type.
const variableSuffix = "#"

// spell writes any name but that of a variable.
func spell(name string) string {
	return irtext.Spell(name, "data", "implicit", "sharing", "pre", "post", "inferred", "nosharing", "abstract", "closure")
}

func (s *speller) state(state *types.State) string {
	s.states[state] = true
	return spell(state.Name)
}

func (s *speller) constructor(c *types.Constructor) string {
	s.datas[c.Owner] = true
	return spell(c.Name)
}

func (s *speller) typ(t types.Type) string { return typetext.Text(t, typetext.Alone, s.shape) }

func (s *speller) shape(t types.Type) typetext.Shape[types.Type] {
	type shape = typetext.Shape[types.Type]
	switch t := t.(type) {
	case *types.Var:
		if s.dataNames[t.Name] {
			return shape{Name: spell(t.Name) + variableSuffix}
		}
		return shape{Name: spell(t.Name)}
	case *types.Data:
		s.datas[t.Decl] = true
		return shape{Name: spell(t.Decl.Name), Parts: t.Args}
	case *types.Arrow:
		params, last := s.run(t)
		return shape{Parts: append(params, last.Result), Clauses: func() string { return s.contractOn(last) }}
	}
	return shape{Name: "?"}
}

// contractOn returns what names the contract of the arrows that end with last.
func (s *speller) contractOn(last *types.Arrow) string {
	switch {
	case s.erase || last.Contract == nil:
		return ""
	case last.Completes():
		return " @" + s.contractName(last.Contract)
	}
	return " @" + s.contractName(last.Contract) + "/" + strconv.Itoa(last.Index+1)
}

// run returns the parameters of the arrows that t's contract spans, and the last such arrow.
func (s *speller) run(t *types.Arrow) (params []types.Type, last *types.Arrow) {
	for {
		params = append(params, t.Param)
		next, ok := t.Result.(*types.Arrow)
		if !ok || !s.erase && (next.Contract != t.Contract || t.Contract != nil && next.Index != t.Index+1) {
			return params, t
		}
		t = next
	}
}

// same reports whether two types would be written alike.
func (s *speller) same(a, b types.Type) bool {
	if a == nil || b == nil || a == b {
		return a == b
	}
	switch x := a.(type) {
	case *types.Arrow:
		y, ok := b.(*types.Arrow)
		return ok && (s.erase || x.Contract == y.Contract && (x.Contract == nil || x.Index == y.Index)) && slices.EqualFunc(a.Parts(), b.Parts(), s.same)
	case *types.Data:
		return types.Is(b, x.Decl) && slices.EqualFunc(x.Args, b.Parts(), s.same)
	}
	return types.Equal(a, b)
}

func (s *speller) contractName(c *types.Contract) string {
	for n := len(s.unwritten) + 1; s.contracts[c] == ""; n++ {
		if name := "c" + strconv.Itoa(n); !s.taken[name] {
			s.contracts[c], s.taken[name], s.unwritten = name, true, append(s.unwritten, c)
		}
	}
	return spell(s.contracts[c])
}

// adopt names a contract after f, if f's type says all that a declaration of it would.
func (s *speller) adopt(f *Func) {
	arrow, ok := f.Type.(*types.Arrow)
	if !ok || s.erase || arrow.Contract == nil || s.contracts[arrow.Contract] != "" {
		return
	}
	c := arrow.Contract
	params, last := s.run(arrow)
	if (!c.Default || len(c.Implicit) > 0) && slices.EqualFunc(params, formalTypes(c), s.same) && s.same(last.Result, c.Result.Type) {
		s.contracts[c], s.taken[f.Name] = f.Name, true
	}
}

// signature returns the type of f, and the clauses of a contract that it has adopted.
func (s *speller) signature(f *Func) (typ, clauses string) {
	if arrow, ok := f.Type.(*types.Arrow); ok && s.contracts[arrow.Contract] == f.Name {
		return s.contract(arrow.Contract)
	}
	return s.typ(f.Type), ""
}

func formalTypes(c *types.Contract) (params []types.Type) {
	for _, formal := range c.Params {
		params = append(params, formal.Type)
	}
	return params
}

func accessNames() []string {
	return []string{types.ReadOnly: "ro", types.ReadWrite: "rw", types.WriteOnly: "wo", types.Private: "private"}
}

// contract returns the declared type of c and its clauses, each after a space.
func (s *speller) contract(c *types.Contract) (typ, clauses string) {
	var parts []string
	for _, t := range append(formalTypes(c), c.Result.Type) {
		parts = append(parts, typetext.Text(t, typetext.Operand, s.shape))
	}
	typ = strings.Join(parts, " -> ")
	for i, use := range c.Implicit {
		clauses += [...]string{" implicit ", ", "}[min(i, 1)] + accessNames()[use.Access] + " " + s.state(use.State)
	}
	if c.Default {
		return typ, clauses
	}
	clauses += " sharing" + spaced(c.Params, s.formal) + " = " + s.formal(c.Result)
	if len(c.Pre) > 0 {
		clauses += " pre " + s.condition(c.Pre, newTermScope(c))
	}
	if len(c.Post) > 0 {
		clauses += " post " + s.condition(c.Post, newTermScope(c))
	}
	if c.Inferred {
		clauses += " post inferred"
	}
	return typ, clauses
}

func (s *speller) formal(f types.Formal) string {
	if f.Mutable {
		return "!" + spell(f.Name) + s.narrowing(f.Spec)
	}
	return spell(f.Name)
}

func (s *speller) condition(c types.Condition, scope *termScope) string {
	if len(c) == 0 {
		return "nosharing"
	}
	var parts []string
	for _, clause := range c {
		if clause.Left != nil {
			left := s.term(clause.Left, scope.known(clause.Right), scope, false)
			parts = append(parts, left+" = "+s.term(clause.Right, clause.Left.Type, scope, false))
			continue
		}
		var choices []string
		for _, alternative := range clause.Alternatives {
			choices = append(choices, s.condition(alternative, scope))
		}
		parts = append(parts, "{"+strings.Join(choices, " | ")+"}")
	}
	return strings.Join(parts, "; ")
}

// term shows the type of t only if the reader could not tell it.
func (s *speller) term(t *types.Term, want types.Type, scope *termScope, nested bool) string {
	ascribed := !s.same(t.Type, scope.usual(t, want))
	scope.learn(t)
	text := "_"
	switch t.Kind {
	case types.NameTerm:
		if text = spell(t.Name); scope.state(t.Name) != nil {
			text = irtext.Spell(t.Name, t.Name)
		}
	case types.StateTerm:
		text = s.state(t.State)
	case types.AbstractTerm:
		text = "abstract"
	case types.ConstructTerm:
		text = s.constructor(t.Con)
	case types.DerefTerm:
		text = "*"
	case types.ClosureTerm:
		text = "closure"
	}
	for i, arg := range t.Args {
		if t.Kind != types.DerefTerm {
			text += " "
		}
		text += s.term(arg, argumentType(t, i), scope, true)
	}
	switch {
	case ascribed:
		return fmt.Sprintf("(%s :: %s)", text, s.typ(t.Type))
	case nested && len(t.Args) > 0 && t.Kind != types.DerefTerm:
		return "(" + text + ")"
	}
	return text
}

func (s *speller) narrowing(spec *types.Spec) string {
	if spec == nil {
		return ""
	}
	return "^" + s.spec(spec)
}

func (s *speller) spec(spec *types.Spec) string {
	switch spec.Kind {
	case types.KeptSpec:
		return "?"
	case types.ConstructSpec:
		return "(" + s.constructor(spec.Con) + spaced(spec.Args, s.spec) + ")"
	case types.AnywhereSpec:
		return "(..." + s.spec(spec.Args[0]) + ")"
	case types.EitherSpec:
		return "(" + s.spec(spec.Args[0]) + " / " + s.spec(spec.Args[1]) + ")"
	}
	if spec.Type != nil {
		return "(! :: " + s.typ(spec.Type) + ")"
	}
	return "!"
}
