package nameindex

import (
	"slices"
	"strconv"
	"strings"

	"pawns/ir/source"
	"pawns/ir/types"
)

// signature writes the signature of a function with every clause spelled out:
//
//	size :: Tree -> Int    =>    size :: Tree -> Int
//	                                 sharing size t = result
//	                                 pre t = abstract
//	                                 post nosharing
func signature(name string, params []string, t types.Type, notation source.Notation) string {
	first, isFunction := t.(*types.Arrow)
	if !isFunction {
		return name + " :: " + types.Format(t, notation)
	}
	operands := spine(first)
	c := first.Contract
	if c == nil || c.Default {
		c = defaultContract(operands, params, c.States())
	}
	var written []string
	for _, operand := range operands {
		text := types.Format(operand, notation)
		if _, isArrow := operand.(*types.Arrow); isArrow {
			text = "(" + text + ")"
		}
		written = append(written, text)
	}
	lines := []string{name + " :: " + strings.Join(written, " -> ")}
	if len(c.Implicit) > 0 {
		lines = append(lines, "implicit "+implicitClause(c.Implicit))
	}
	post := types.FormatCondition(c.Post, notation)
	if c.Inferred {
		post = "inferred"
	}
	lines = append(lines, "sharing "+sharingClause(name, c, notation), "pre "+types.FormatCondition(c.Pre, notation), "post "+post)
	return strings.Join(lines, "\n    ")
}

// spine returns the parameters that the first contract of a function spans, and then the result.
func spine(arrow *types.Arrow) (operands []types.Type) {
	for {
		operands = append(operands, arrow.Param)
		next, isArrow := arrow.Result.(*types.Arrow)
		if !isArrow || arrow.Completes() && (arrow.Contract != nil || next.Contract != nil) {
			return append(operands, arrow.Result)
		}
		arrow = next
	}
}

// defaultContract says that the parameters and the result are abstract. It leaves out what has no cells.
func defaultContract(operands []types.Type, params []string, states []types.StateUse) *types.Contract {
	c := &types.Contract{Implicit: states}
	taken := slices.Clone(params)
	for _, use := range states {
		taken = append(taken, use.State.Name)
	}
	fresh := func(name string) string {
		for slices.Contains(taken, name) {
			name += "_"
		}
		return name
	}
	makeAbstract := func(condition *types.Condition, term *types.Term) {
		if !types.IsAtomic(term.Type) {
			*condition = append(*condition, types.Clause{Left: term, Right: &types.Term{Kind: types.AbstractTerm}})
		}
	}
	last := len(operands) - 1
	for i, t := range operands[:last] {
		name := fresh("arg" + strconv.Itoa(i+1))
		if i < len(params) && params[i] != "_" && params[i] != "()" && params[i] != "void" {
			name = params[i]
		}
		c.Params = append(c.Params, types.Formal{Name: name})
		makeAbstract(&c.Pre, &types.Term{Name: name, Type: t})
	}
	c.Result.Name = fresh("result")
	makeAbstract(&c.Post, &types.Term{Name: c.Result.Name, Type: operands[last]})
	return c
}

// abstractStates says what the default sharing makes of state variables. No clause can:
// `*s = abstract` would make the variable's own cell abstract too.
func abstractStates(t types.Type) (sentences []string) {
	if arrow, ok := t.(*types.Arrow); ok && arrow.Contract != nil && arrow.Contract.Default {
		for _, use := range arrow.Contract.Implicit {
			if !types.IsAtomic(use.State.Type.Parts()[0]) {
				sentences = append(sentences, "What `"+stateName(use.State)+"` holds is `abstract` as well.")
			}
		}
	}
	return sentences
}

// stateName drops the module prefix that may have made the name unique.
func stateName(s *types.State) string { return s.Name[strings.LastIndexByte(s.Name, '.')+1:] }

func implicitClause(uses []types.StateUse) string {
	var items []string
	for _, use := range uses {
		access := map[types.Access]string{types.ReadOnly: "ro", types.ReadWrite: "rw", types.WriteOnly: "wo"}[use.Access]
		items = append(items, access+" "+stateName(use.State))
	}
	return strings.Join(items, ", ")
}

func sharingClause(name string, c *types.Contract, notation source.Notation) string {
	var formals []string
	for _, formal := range c.Params {
		text := formal.Name
		if formal.Mutable {
			text = "!" + text
		}
		if formal.Spec != nil {
			text += "^" + types.FormatSpec(formal.Spec, notation)
		}
		formals = append(formals, text)
	}
	if notation == source.Classic {
		return name + "(" + strings.Join(formals, ", ") + ") = " + c.Result.Name
	}
	return name + " " + strings.Join(formals, " ") + " = " + c.Result.Name
}
