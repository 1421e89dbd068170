package declared

import (
	"slices"

	"pawns/ir/types"
)

// arrowsInside finds the arrows of a type, with those in the declarations that it names.
type arrowsInside struct {
	declaresArrow, declaresContract map[*types.DataType]bool
}

func newArrowsInside(declared []*types.DataType) arrowsInside {
	in, users := arrowsInside{map[*types.DataType]bool{}, map[*types.DataType]bool{}}, map[*types.DataType][]*types.DataType{}
	var withArrow, withContract []*types.DataType
	for _, decl := range declared {
		var visit func(t types.Type)
		visit = func(t types.Type) {
			switch t := t.(type) {
			case *types.Data:
				users[t.Decl] = append(users[t.Decl], decl)
			case *types.Arrow:
				if withArrow = append(withArrow, decl); t.Contract != nil {
					withContract = append(withContract, decl)
				}
			}
			for _, part := range t.Parts() {
				visit(part)
			}
		}
		for _, con := range decl.Constructors {
			for _, field := range con.Fields {
				visit(field)
			}
		}
	}
	spread := func(set map[*types.DataType]bool, queue []*types.DataType) {
		for ; len(queue) > 0; queue = queue[1:] {
			if !set[queue[0]] {
				set[queue[0]], queue = true, append(queue, users[queue[0]]...)
			}
		}
	}
	spread(in.declaresArrow, withArrow)
	spread(in.declaresContract, withContract)
	return in
}

// hasContract reports whether some arrow of t has a clause.
func (in arrowsInside) hasContract(t types.Type) bool {
	switch t := t.(type) {
	case *types.Arrow:
		return t.Contract != nil || in.hasContract(t.Param) || in.hasContract(t.Result)
	case *types.Data:
		return in.declaresContract[t.Decl] || slices.ContainsFunc(t.Args, in.hasContract)
	}
	return false
}

// mostUnfolded bounds the text of the data types that a search opens, since one may grow as it recurses.
const mostUnfolded = 100_000

// each visits the arrows of t, and reports whether that was all of them.
func (in arrowsInside) each(t types.Type, visit func(*types.Arrow)) (complete bool) {
	opened, text := map[types.Key]bool{}, 0
	for queue := []types.Type{t}; len(queue) > 0; queue = append(queue[1:], queue[0].Parts()...) {
		if arrow, ok := queue[0].(*types.Arrow); ok {
			visit(arrow)
		}
		data, ok := queue[0].(*types.Data)
		if !ok || !in.declaresArrow[data.Decl] {
			continue
		}
		key := types.KeyOf(data)
		if text += len(key); text > mostUnfolded {
			return false
		} else if opened[key] {
			continue
		}
		opened[key] = true
		for _, con := range data.Decl.Constructors {
			for i := range con.Fields {
				queue = append(queue, data.Field(con, i))
			}
		}
	}
	return true
}
