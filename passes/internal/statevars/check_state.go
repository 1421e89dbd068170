package statevars

// check-state follows each state variable along the paths of each function. It must be
// declared or initialised before it is used, and be initialised at most once:
//
//	sum t = !add t; *total    =>    `add` uses `total`, which is not initialised here

import (
	"fmt"
	"strings"

	"pawns/ir/core"
	"pawns/ir/source"
	"pawns/ir/types"
	"pawns/passes/compose"
	"pawns/passes/internal/sourcemap"
)

// CheckState changes nothing.
func CheckState(p *core.Program, diagnostics *source.Diagnostics) {
	if p.Main != nil {
		checkMain(p.Main, diagnostics)
	}
	var index sourcemap.Index
	for _, f := range compose.Bodies(p) {
		compose.Ops(f, func(let *core.Let, _ core.Op) { checkBang(f, let, &index, diagnostics) })
		for _, v := range f.States {
			entry := unset
			if v.Access == types.ReadOnly || v.Access == types.ReadWrite {
				entry = set
			}
			t := tracker{StateVar: v, f: f, diagnostics: diagnostics, atLabel: map[*core.Label]paths{}}
			t.block(f.Body, entry)
		}
	}
}

func checkMain(main *core.Func, diagnostics *source.Diagnostics) {
	unit := types.Unit.Of()
	arrow, ok := main.Type.(*types.Arrow)
	if !ok || !(types.Bindings{}).Match(arrow, &types.Arrow{Param: unit, Result: unit}) {
		d := diagnostics.Add(main.Pos, source.Type, main.Source, fmt.Sprintf("`main` has type `%s`, but a program starts at `main :: %s`",
			types.Format(main.Type, main.Pos.Notation()), main.Pos.Spell("() -> ()", "void -> void")))
		d.Help = "define it as `" + main.Pos.Spell("main ()", "main(void)") + " = ...`, with `implicit rw io` if it does IO"
		return
	}
	for _, use := range arrow.Contract.States() {
		if !isIO(use.State) || use.Access == types.WriteOnly {
			d := diagnostics.Add(main.Pos, source.State, main.Source, "`main` may declare only `rw io`: nothing else is initialised when a program starts")
			d.Help = fmt.Sprintf("take `%s` out of its signature; `main` can call a `wo` function to start a state variable of its own", use.State.Name)
		}
	}
}

func isIO(s *types.State) bool {
	return s.Pos.IsBundled() && types.Equal(s.Type, types.Ref.Of(types.World.Of()))
}

// callee returns the name, if any, of what an op calls, and whether the call has a `!`.
func callee(op core.Op) (name string, bang bool) {
	switch op := op.(type) {
	case *core.Call:
		return op.Func.Source, op.Bang
	case *core.Apply:
		return op.Fn.Name, op.Bang
	}
	return "", false
}

func describeCall(op core.Op) string {
	if name, _ := callee(op); name != "" {
		return "`" + name + "`"
	}
	return "this function"
}

func checkBang(f *core.Func, let *core.Let, index *sourcemap.Index, diagnostics *source.Diagnostics) {
	uses := UsedBy(let.Op)
	_, bang := callee(let.Op)
	if bang || len(uses) == 0 {
		return
	}
	d := diagnostics.Add(let.Pos, source.MissingCallBang, f.Source,
		fmt.Sprintf("%s uses the state variable `%s`, so the call needs a `!`", describeCall(let.Op), uses[0].State.Name))
	d.Help, d.Edits = "write the call with `!` before the function, as in "+let.Pos.Spell("`!f a`", "`!f(a)`"), index.Statement(let).CallBang(let.Pos)
	if d.Edits != nil {
		d.Help = "put `!` before the call"
	}
}

// paths is what the paths to a point have done to a state variable. It is 0 where none arrives.
type paths int

const (
	unset paths = 1 << iota
	set
)

// tracker follows one state variable through one function.
type tracker struct {
	*core.StateVar
	f           *core.Func
	diagnostics *source.Diagnostics
	atLabel     map[*core.Label]paths
	reported    bool // one fault in the order of uses would cause others
}

func (t *tracker) block(b *core.Block, now paths) {
	for _, stmt := range b.Stmts {
		now = t.statement(stmt, now)
	}
	t.operands(b.Exit, now)
	switch exit := b.Exit.(type) {
	case *core.Jump:
		t.atLabel[exit.Label] |= now
	case *core.Return:
		if t.Access == types.WriteOnly && now&unset != 0 {
			t.fail(exit, "declare it `rw` if the caller initialises it",
				"`%s` is declared `wo`, but the function can return here without initialising it", t.State.Name)
		}
	default:
		exit.Blocks(func(inner *core.Block) { t.block(inner, now) })
	}
}

func (t *tracker) statement(stmt core.Stmt, now paths) paths {
	if init, ok := stmt.(*core.Init); ok && init.State == t.Var && init.Value != t.Var {
		//rule:false the world may be started again
		if isIO(t.State) {
			t.fail(init, "declare `implicit rw io`", "this initialises `io`, which only the start of the program does")
		} else if t.Access == types.Private {
			t.fail(init, "declare `implicit wo "+t.State.Name+"`, or call a function that does; a local variable needs another name",
				"this initialises the state variable `%s`, which is not declared `wo` here", t.State.Name)
		}
		return t.initialise(init, "this", now)
	}
	t.operands(stmt, now)
	switch n := stmt.(type) {
	case *core.Join:
		t.block(n.Body, now)
		return t.atLabel[n.Label]
	case *core.Let:
		for _, use := range UsedBy(n.Op) {
			if use.State == t.State {
				now = t.call(n, use.Access, now)
			}
		}
	}
	if compose.Stops(stmt) {
		return 0
	}
	return now
}

func (t *tracker) operands(n core.Node, now paths) {
	n.Operands(func(v **core.Var) {
		if *v == t.Var {
			t.use(n, "this", types.ReadOnly, now)
		}
	})
}

func (t *tracker) call(let *core.Let, access types.Access, now paths) paths {
	who := describeCall(let.Op)
	if access == types.WriteOnly {
		return t.initialise(let, who, now)
	}
	if access == types.ReadWrite && t.Access == types.ReadOnly {
		d := t.diagnostics.Add(let.Pos, source.NotMutable, t.f.Source, fmt.Sprintf("%s may update `%s`, which is declared `ro` here", who, t.State.Name))
		d.Help = "declare `implicit rw " + t.State.Name + "`"
	}
	t.use(let, who, access, now)
	return now
}

func (t *tracker) use(at core.Node, who string, access types.Access, now paths) {
	declare := "declare `implicit rw " + t.State.Name + "` in the type of this function"
	if access == types.ReadOnly {
		declare = strings.Replace(declare, "implicit rw", "implicit ro", 1)
	}
	switch {
	case now&unset == 0:
	case now&set != 0:
		t.fail(at, "initialise it in every branch, or before them", "%s uses `%s`, which is not initialised on every path to here", who, t.State.Name)
	case t.Access == types.Private && sourcemap.IsLambda(t.f):
		t.fail(at, "a lambda has only the implicit clause of the arrow expected of it; declare it there, or use the variable outside the lambda",
			"%s uses `%s`, which is not declared for this lambda", who, t.State.Name)
	case t.Access == types.WriteOnly:
		t.fail(at, "initialise it first, or declare it `rw`", "%s uses `%s` before it is initialised", who, t.State.Name)
	case isIO(t.State):
		t.fail(at, declare, "%s uses `%s`, which is not declared here", who, t.State.Name)
	default:
		t.fail(at, declare+", or initialise it first", "%s uses `%s`, which is neither declared nor initialised here", who, t.State.Name)
	}
}

func (t *tracker) initialise(at core.Node, who string, now paths) paths {
	if now&set != 0 {
		t.fail(at, "to change it, write `*!"+t.State.Name+" := ...`", "%s initialises `%s`, which may have a value already", who, t.State.Name)
	}
	return set
}

func (t *tracker) fail(at core.Node, help, format string, args ...any) {
	if !t.reported {
		t.diagnostics.Add(at.At().Pos, source.State, t.f.Source, fmt.Sprintf(format, args...)).Help = help
	}
	t.reported = true
}
