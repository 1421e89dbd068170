package generate

import (
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"sync"

	"pawns/driver"
	"pawns/ir/source"
	"pawns/ir/surface"
	"pawns/passes"
)

// Original is a written program, and the small changes that make mutants of it.
type Original struct {
	file    *source.File
	changes [][]change // by kind
	typed   sync.Map   // for each *change that has been tried alone, whether it leaves the program well typed
}

// change is some edits that go together.
type change []source.Edit

// The kinds of change.
const (
	dropMark = iota
	loosenClause
	generaliseType
	wrapInClosure
	changeKinds
)

// NewOriginal finds the changes of a program of one module, in either notation. It returns nil if that does not parse.
func NewOriginal(text string) *Original {
	o := &Original{file: source.NewFile(rootName, text), changes: make([][]change, changeKinds)}
	m := parse(o.file)
	if m == nil || len(m.Imports) > 0 {
		return nil
	}
	for _, d := range m.Decls() {
		occurrences := map[string]change{}
		v := surface.Visitor{Type: func(t *surface.TypeExpr) { o.changeType(*t, occurrences) }}
		if _, isBody := d.(*surface.Func); isBody {
			v.Expr = func(e *surface.Expr) { o.changeExpr(*e) }
		}
		v.Decl(d)
		if _, isSignature := d.(*surface.Signature); isSignature {
			o.addGeneralisations(occurrences)
		}
	}
	return o
}

// HasClauses reports whether the program has a sharing clause, and so may give the checker something to do.
func (o *Original) HasClauses() bool { return len(o.changes[loosenClause]) > 0 }

func (o *Original) add(kind int, edits ...source.Edit) {
	o.changes[kind] = append(o.changes[kind], edits)
}

func (o *Original) spell(paper, classic string) string { return o.file.At(0).Spell(paper, classic) }

func replaced(at *surface.Span, text string) source.Edit {
	return source.Edit{Pos: at.Pos, Length: at.End - at.Pos.Offset, Text: text}
}

func (o *Original) text(at *surface.Span) string { return o.file.Text[at.Pos.Offset:at.End] }

func (o *Original) changeExpr(e surface.Expr) {
	switch n := e.(type) {
	case *surface.Marking:
		for _, mark := range n.Marks {
			o.add(dropMark, replaced(mark.At(), ""))
		}
	case *surface.Marked:
		o.add(dropMark, replaced(n.At(), o.text(n.Var.At())))
	case *surface.Apply:
		if n.Bang && strings.HasPrefix(o.text(n.At()), "!") {
			o.add(dropMark, source.Edit{Pos: n.Pos, Length: 1})
		}
		for _, arg := range n.Args {
			if _, isName := arg.(*surface.Ident); isName {
				o.wrap(arg)
			}
		}
	case *surface.Bind:
		if _, isName := n.Value.(*surface.Ident); isName {
			o.wrap(n.Value)
		}
		// The closure lives on, beside the variable.
		held := "; " + n.Name.Text + "_held = " + o.spell("hold_back "+n.Name.Text, "hold_back("+n.Name.Text+")")
		o.add(wrapInClosure, source.Edit{Pos: o.file.At(n.End), Text: held})
	}
}

func (o *Original) wrap(e surface.Expr) {
	name := o.text(e.At())
	for _, function := range []string{"hold_back", "hold_early", "const"} {
		o.add(wrapInClosure, replaced(e.At(), o.spell("("+function+" "+name+" ())", function+"("+name+", void)")))
	}
	if o.file.Notation == source.Paper {
		o.add(wrapInClosure, replaced(e.At(), `((\_ -> `+name+") ())"))
		o.add(wrapInClosure, replaced(e.At(), `(\passed_on -> `+name+" passed_on)"))
	}
}

// holders defines the functions that put a value in a closure: one with all its parameters, and one that runs early.
func (o *Original) holders() string {
	return o.spell(`
hold_back :: a -> () -> a sharing f x u = r post r = x
hold_back x u = x
hold_early :: a -> () -> a sharing f x u = r post r = x
hold_early x = hold_back x
`, `
hold_back :: A -> void -> A sharing f(x, u) = r pre nosharing post r = x.
hold_back(x, u) = x.
hold_early :: A -> void -> A sharing f(x, u) = r pre nosharing post r = x.
hold_early(x) = hold_back(x).
`)
}

func (o *Original) changeType(t surface.TypeExpr, occurrences map[string]change) {
	switch t := t.(type) {
	case *surface.TypeApp:
		occurrences[o.text(t.At())] = append(occurrences[o.text(t.At())], replaced(t.At(), o.spell("any", "Any")))
	case *surface.TypeArrow:
		if t.Sharing != nil {
			o.loosen(t.Sharing)
		}
	}
}

// addGeneralisations puts a type variable for one type of a signature: everywhere, or in one place.
func (o *Original) addGeneralisations(occurrences map[string]change) {
	var all []change
	for _, everywhere := range occurrences {
		all = append(all, everywhere)
	}
	slices.SortFunc(all, func(a, b change) int { return 1000*(a[0].Pos.Offset-b[0].Pos.Offset) + a[0].Length - b[0].Length })
	for _, everywhere := range all {
		o.add(generaliseType, everywhere...)
		o.add(generaliseType, everywhere[len(everywhere)-1])
	}
}

func (o *Original) loosen(s *surface.Sharing) {
	require := func(equation string) {
		if s.Pre != nil {
			o.add(loosenClause, source.Edit{Pos: s.Pre.Stmts[0].At().Pos, Text: equation + "; "})
		} else if at := regexp.MustCompile(`^\s+pre\s+nosharing`).FindString(o.file.Text[s.Result.End:]); at != "" {
			o.add(loosenClause, source.Edit{Pos: o.file.At(s.Result.End), Length: len(at), Text: " pre " + equation})
		} else {
			o.add(loosenClause, source.Edit{Pos: o.file.At(s.Result.End), Text: " pre " + equation})
		}
	}
	for i, p := range s.Params {
		name := p.Name.Text
		switch {
		case p.Spec != nil:
			spec := o.file.Text[p.Name.End:p.Spec.End]
			o.add(loosenClause, source.Edit{Pos: o.file.At(p.Name.End), Length: len(spec) + strings.Count(spec, "(") - strings.Count(spec, ")")})
		case p.Marked:
			o.add(dropMark, source.Edit{Pos: o.file.At(p.Name.Pos.Offset - 1), Length: 1})
		default:
			o.add(loosenClause, source.Edit{Pos: p.Name.Pos, Text: "!"})
		}
		require(name + " = abstract")
		require("*" + name + " = abstract")
		for _, other := range s.Params[:i] {
			require(name + " = " + other.Name.Text)
			require("*" + other.Name.Text + " = " + name)
		}
	}
	if s.PostAt.End > s.PostAt.Pos.Offset {
		for _, post := range []string{"inferred", "nosharing", s.Result.Text + " = abstract"} {
			o.add(loosenClause, replaced(&s.PostAt, post))
		}
	}
}

// Mutant makes one to three changes, each of which leaves the program well typed if it is made alone.
func (o *Original) Mutant(seed int) Program {
	const attempts = 12
	random := rand.New(rand.NewPCG(uint64(seed), 0))
	var edits []source.Edit
	for left, wanted := attempts, 1+random.IntN(3); left > 0 && wanted > 0; left-- {
		changes := o.changes[random.IntN(changeKinds)]
		if len(changes) == 0 {
			continue
		}
		next := &changes[random.IntN(len(changes))]
		overlaps := func(e source.Edit) bool {
			return slices.ContainsFunc(*next, func(f source.Edit) bool {
				return e.Pos.Offset <= f.Pos.Offset+f.Length && f.Pos.Offset <= e.Pos.Offset+e.Length
			})
		}
		if !slices.ContainsFunc(edits, overlaps) && o.isWellTyped(next) {
			edits, wanted = append(edits, *next...), wanted-1
		}
	}
	return o.with(edits)
}

func (o *Original) with(edits []source.Edit) Program {
	text := o.file.Edited(edits).Text
	if strings.Contains(text, "hold_") {
		text += o.holders()
	}
	return Program{lines: strings.Split(text, "\n")}
}

func (o *Original) isWellTyped(c *change) bool {
	if known, ok := o.typed.Load(c); ok {
		return known.(bool)
	}
	compiler := WithLeanPrelude(driver.New(driver.Options{}))
	compiler.Pipeline = compiler.Pipeline[:1+slices.IndexFunc(compiler.Pipeline, func(p passes.Pass) bool { return p.Name == "typecheck" })]
	_, err := compiler.Check(o.with(*c).File())
	o.typed.Store(c, err == nil)
	return err == nil
}
