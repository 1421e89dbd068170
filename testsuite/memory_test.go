package testsuite

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"pawns/driver"
	"pawns/ir/core"
	"pawns/ir/interp"
	"pawns/ir/source"
	"pawns/ir/types"
	"pawns/passes"
	"pawns/passes/sharing"
	"pawns/testsuite/internal/generate"
)

// memoryWatcher compares a run with what Unit.Memory and Unit.Sharing say of the program.
type memoryWatcher struct {
	memory    sharing.Memory
	sharing   sharing.Result // nil if the sets are not to be checked
	functions map[*core.Func]*watchedFunction
	calls     []*watchedCall
	work      int
	fault     error
}

type watchedFunction struct {
	live map[sharing.Point][]*core.Var
	sets map[sharing.Point]*sharing.Set
	next map[sharing.Point]core.Stmt
}

// watchedCall has the cells that the live variables named before the statement that is running.
type watchedCall struct {
	*watchedFunction
	running core.Stmt
	names   map[*interp.Value][]sharing.Cell
	before  map[*interp.Value]interp.Value
}

const memoryFault = "the analysis is wrong"

func (w *memoryWatcher) fail(n core.Node, format string, args ...string) {
	if w.fault == nil {
		w.fault = fmt.Errorf("%s at %v: "+format, memoryFault, n.At().Pos, strings.Join(args, " and "))
	}
}

func (w *memoryWatcher) Watches(*core.Func) bool { return true }

func (w *memoryWatcher) Enter(frame interp.Frame) error {
	f := frame.Func()
	if w.functions[f] == nil {
		fn := &watchedFunction{live: sharing.LiveVariables(f), next: map[sharing.Point]core.Stmt{}}
		for n, at := range sharing.Before(f) {
			fn.next[at], _ = n.(core.Stmt)
		}
		if w.functions[f] = fn; w.sharing != nil {
			fn.sets = w.sharing.Sets(f)
		}
	}
	w.calls = append(w.calls, &watchedCall{watchedFunction: w.functions[f]})
	return nil
}

func (w *memoryWatcher) Leave(interp.Frame, *core.Return) error {
	w.calls = w.calls[:len(w.calls)-1]
	return nil
}

func (w *memoryWatcher) Reach(frame interp.Frame, block *core.Block, after core.Stmt) error {
	c, at := w.calls[len(w.calls)-1], sharing.Point{Block: block, After: after}
	for cell, old := range c.before {
		for _, name := range c.names[cell] {
			if after != nil && after == c.running && *cell != old && !w.memory.MayWrite(after, name) {
				w.fail(after, "it writes a cell of %s", name.Var.Name)
			}
		}
	}
	c.running, c.names, c.before = c.next[at], map[*interp.Value][]sharing.Cell{}, map[*interp.Value]interp.Value{}
	for _, v := range c.live[at] {
		w.name(c, v, frame.Value(v), block.Exit)
	}
	if read := cellRead(frame, c.running); read != nil {
		for _, caller := range w.calls {
			for _, name := range caller.names[read] {
				if !w.memory.MayRead(caller.running, name) {
					w.fail(caller.running, "it reads a cell of %s", name.Var.Name)
				}
			}
		}
	}
	if w.sharing != nil {
		w.checkSet(frame, c.live[at], c.sets[at], block.Exit)
	}
	if w.work -= len(w.calls) + len(c.names); w.work < 0 || w.fault != nil {
		return interp.ErrUnwatch
	}
	return nil
}

// name notes the cells that v points at directly.
func (w *memoryWatcher) name(c *watchedCall, v *core.Var, value interp.Value, near core.Node) {
	for i := range value.Cells() {
		cell, name := &value.Cells()[i], sharing.Cell{Var: v, Con: value.Constructor()}
		if name.Con == nil {
			return
		} else if value.Kind() == interp.Data {
			name.Index = i
		}
		for _, other := range c.names[cell] {
			if !w.memory.MayBeOne(name, other) {
				w.fail(near, "%s name one cell", v.Name, other.Var.Name)
			}
		}
		c.names[cell], c.before[cell] = append(c.names[cell], name), *cell
	}
}

func cellRead(frame interp.Frame, stmt core.Stmt) *interp.Value {
	if let, ok := stmt.(*core.Let); ok {
		switch op := let.Op.(type) {
		case *core.Deref:
			return &frame.Value(op.Ref).Cells()[0]
		case *core.Field:
			return &frame.Value(op.X).Cells()[op.Index]
		}
	}
	return nil
}

// checkSet follows every path from the live variables, and wants each two places that meet to be paired.
func (w *memoryWatcher) checkSet(frame interp.Frame, live []*core.Var, set *sharing.Set, near core.Node) {
	holders, seen := map[*interp.Value][]int{}, map[*interp.Value][]sharing.Place{}
	for _, v := range live {
		layout := w.sharing.Layout(v.Type)
		components := layout.Components()
		var visit func(value interp.Value, position int)
		visit = func(value interp.Value, position int) {
			if value.Constructor() == nil && value.Kind() != interp.Function {
				return // It has no cells, or is a dead parameter whose cell has been reused.
			}
			for i := range value.Cells() {
				cell, to := &value.Cells()[i], layout.Field(position, value.Constructor(), 0)
				if w.work--; value.Kind() == interp.Function {
					to = layout.Held(position, 0)
				} else if value.Kind() == interp.Data {
					to = layout.Field(position, value.Constructor(), i)
				}
				if to == sharing.Whole {
					w.fail(near, "%s is not of its type", v.Name+" :: "+types.Erased(v.Type))
					return
				}
				place := sharing.Place{Var: v, Component: components[to]}
				if slices.Contains(seen[cell], place) {
					continue
				}
				if seen[cell] = append(seen[cell], place); value.Kind() != interp.Function {
					own := slices.Index(set.Places, place)
					if own < 0 || slices.ContainsFunc(holders[cell], func(other int) bool { return !set.Has(own, other) }) {
						w.fail(near, "%s has a cell or an alias that the set lacks", place.String())
						return
					}
					holders[cell] = append(holders[cell], own)
				}
				visit(*cell, to)
			}
		}
		visit(frame.Value(v), sharing.Whole)
	}
}

// watchAfter runs a program as one of the passes from the checks up to lowering leaves it.
func watchAfter(file *source.File, seed int) error {
	random := rand.New(rand.NewPCG(uint64(seed), 0))
	compiler := driver.New(driver.Options{Level: 2 * min(1, random.IntN(3))}) // Level 0 keeps the calls of closures.
	// This pass leaves an old value in a field that is yet to be filled, and a walk would follow that.
	leavesOldValues := random.IntN(3) == 0
	first := slices.IndexFunc(compiler.Pipeline, func(p passes.Pass) bool { return p.Stage == passes.Optimise })
	end := slices.IndexFunc(compiler.Pipeline, func(p passes.Pass) bool { return p.Stage == passes.Lower })
	compiler.Pipeline = compiler.Pipeline[:end-min(random.IntN(end-first+1), random.IntN(2*(end-first)))]
	if !leavesOldValues && slices.ContainsFunc(compiler.Pipeline, func(p passes.Pass) bool { return p.Name == "skip-links" }) {
		compiler.Disabled = []string{"skip-links"}
	}
	result, err := compiler.Compile(file)
	if err != nil || interp.Check(result.Unit.Core) != nil {
		return err
	}
	w := &memoryWatcher{memory: result.Unit.Memory(), functions: map[*core.Func]*watchedFunction{}, work: 100_000}
	if len(compiler.Pipeline) > first && !leavesOldValues {
		w.sharing = result.Unit.Sharing()
	}
	if _, err := result.Interpret(interp.Options{Watcher: w, Steps: 20_000}); err != nil && !errors.Is(err, interp.ErrSteps) {
		return err
	}
	if w.fault != nil {
		return fmt.Errorf("after %s, %w", compiler.Pipeline[len(compiler.Pipeline)-1].Name, w.fault)
	}
	return nil
}

func watchMemoryOf(seed int) error {
	profile := []generate.Profile{generate.Aliasing(), generate.Computing(), generate.Pure(1), generate.Aliasing(), generate.Chains()}[seed%5]
	program, err := programsOf(profile).Example(seed).Settle(driver.New(driver.Options{}).Check)
	if err != nil {
		return nil
	}
	if err := watchAfter(program.File(), seed); err != nil {
		return fmt.Errorf("%w\n%s", err, program)
	}
	return nil
}

// What a pass is told about memory holds in a run, after any pass on Core.
func TestMemoryAnswersHold(t *testing.T) {
	count := 60
	if testing.Short() {
		count = 10
	}
	for seed, finds := *firstSeed, 0; seed < *firstSeed+programsOr(count) && finds < *maxFinds; seed++ {
		if err := watchMemoryOf(seed); err != nil {
			t.Errorf("seed %d: %v", seed, err)
			finds++
		}
	}
}

func TestMemoryAnswersHoldOfExamples(t *testing.T) {
	for turn, path := range programPaths(t, "examples", "run") {
		if _, runs := companion(readProgram(t, path), ".out"); runs && (!testing.Short() || turn%8 == 0) {
			t.Run(path, func(t *testing.T) {
				t.Parallel()
				if err := watchAfter(readProgram(t, path), turn); err != nil {
					t.Error(err)
				}
			})
		}
	}
}

var weakenedPointsTo = []string{
	"a result points nowhere", "a loop starts with nothing", "a store points nowhere", "a reused cell keeps no field",
	"a partial application passes nothing", "a captured value points nowhere", "an entered closure has no effect",
	"an effect stops at the first call",
}

func TestWeakenedPointsToIsCaught(t *testing.T) {
	eachWeakened(t, weakenedPointsTo, nil, "TestMemoryAnswersHold", memoryFault, watchMemoryOf)
}
