package passes

import (
	"cmp"
	"slices"
	"strings"

	"pawns/ir/core"
	"pawns/ir/source"
	"pawns/passes/compose"
	"pawns/passes/internal/ownership"
)

// Allocation says where the cells of one expression of the source go. The expression
// has several if its copies differ, as in an owning and a borrowing version of a function.
type Allocation struct {
	Pos      source.Pos
	Function string // the one that it is in, after inlining
	What     string // a constructor, Ref, closure or array
	Fate     Fate
	Reason   string // which cell it reuses, or why none; "" if there is nothing to say
	NoStack  string // for Allocated, why it is not on the stack; "" if that was not tried
	Copy     string // the name in dumps of the copy or lambda of Function that it is in; "" for Function itself
}

// Fate is where a cell goes.
type Fate string

// The fates.
const (
	Allocated Fate = "allocated"
	Reused    Fate = "reused"
	OnStack   Fate = "stack"
	Static    Fate = "static"
)

// Allocations lists those of Unit.Core, which must have passed the Close stage, in source order.
func (u *Unit) Allocations() []Allocation {
	var all []Allocation
	listed := map[Allocation]bool{}
	for _, f := range compose.Bodies(u.Core) {
		compose.Ops(f, func(let *core.Let, _ core.Op) {
			a, reasons := u.allocation(let)
			// With no main, all of the prelude is there for C to call.
			if a.What == "" || !let.Pos.IsValid() || u.Core.Main == nil && f.Pos.IsBundled() {
				return
			}
			if a.Function = f.Source; source.WithoutModule(f.Name) != f.Source && f.Name != f.Source {
				a.Copy = f.Name
			}
			for _, a.Reason = range reasons {
				if key := (Allocation{a.Pos, a.Function, a.What, a.Fate, a.Reason, "", a.Copy}); !listed[key] {
					listed[key], all = true, append(all, a)
				}
			}
		})
	}
	rank := func(a Allocation) int { return slices.Index([]bool{true, false}, a.Pos.File == u.Root) }
	slices.SortStableFunc(all, func(a, b Allocation) int {
		return cmp.Or(rank(a)-rank(b), strings.Compare(a.Pos.File.Name, b.Pos.File.Name), a.Pos.Offset-b.Pos.Offset)
	})
	return all
}

// allocation describes let, unless it builds no cell. Each copy may have had its own reason.
func (u *Unit) allocation(let *core.Let) (a Allocation, reasons []string) {
	a, reasons = Allocation{Pos: let.Pos, Fate: Allocated, NoStack: u.heapReasons[let]}, []string{"only the cells of constructors are reused"}
	switch op := let.Op.(type) {
	case *core.Reuse:
		a.What, a.Fate = op.Con.SourceName(), Reused
		return a, []string{ownership.CellOf(op.Cell)}
	case *core.Construct:
		if len(op.Args) > 0 {
			a.What = op.Con.SourceName()
		}
		reasons = u.whyNotReused(ownership.Allocation{Pos: let.Pos, Con: op.Con})
	case *core.NewRef:
		a.What = "Ref"
	case *core.Closure:
		if len(op.Args) > 0 {
			a.What = "closure"
		}
	case *core.Prim:
		if op.Operator == core.ArrayNew {
			a.What = "array"
		}
	}
	if storage := core.StorageOf(let.Op); storage != nil && *storage != core.Heap {
		a.Fate, reasons = map[core.Storage]Fate{core.Static: Static, core.Stack: OnStack}[*storage], []string{""}
	}
	return a, reasons
}

func (u *Unit) whyNotReused(a ownership.Allocation) (reasons []string) {
	if u.misses == nil {
		return []string{"reuse-cells has not run"}
	}
	for _, miss := range u.misses[a] {
		reasons = append(reasons, miss.String())
	}
	if reasons == nil {
		return []string{"its function is too large to analyse"}
	}
	return reasons
}
