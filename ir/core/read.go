package core

import (
	"slices"

	"pawns/ir/internal/irtext"
	"pawns/ir/source"
	"pawns/ir/types"
)

// Read parses what [Print] writes, and verifies it in the language that it names.
// Positions are those of the text itself. A function that the text only declares
// is Omitted; see [Supply]. An error is a *source.Error, or wraps one.
func Read(file *source.File) (*Program, *Language, error) { return read(file, nil) }

// LanguageOf returns the name of the language, of Core or of Low, that a dump says it is in.
func LanguageOf(file *source.File) (name string, err error) {
	err = irtext.Catch(func() { name, _ = irtext.Open(file) })
	return name, err
}

func read(file, library *source.File) (*Program, *Language, error) {
	r := &reader{
		p: &Program{}, datas: map[string]*types.DataType{}, constructors: map[string]*types.Constructor{},
		states: map[string]*types.State{}, funcs: map[string]*Func{}, contracts: map[string]*types.Contract{}, hasArrows: map[*types.Contract]bool{},
		spelled: map[*Var]string{},
	}
	for _, d := range types.Builtins() {
		r.datas[d.Name] = d
		for _, c := range d.Constructors {
			r.constructors[c.Name] = c
		}
	}
	err := irtext.Catch(func() {
		if r.file(file); library != nil {
			r.supplying = true
			r.file(library)
		}
	})
	if err != nil {
		return r.p, r.language, err
	}
	if err = r.language.verify(r.p, r.spelled); err != nil && forgetSpilledArrows(r.p) {
		err = r.language.verify(r.p, r.spelled)
	}
	return r.p, r.language, err
}

type reader struct {
	*irtext.Line
	p         *Program
	language  *Language
	supplying bool         // the text at hand has the bodies of bundled functions
	bundled   *source.File // the same text, for the positions of what it says is bundled

	spelled      map[*Var]string // for the verifier's messages
	datas        map[string]*types.DataType
	constructors map[string]*types.Constructor
	states       map[string]*types.State
	funcs        map[string]*Func
	contracts    map[string]*types.Contract
	hasArrows    map[*types.Contract]bool

	phases [phaseCount][]func()
	later  []func() // what waits for every contract to be declared
	last   []func() // what waits for that
}

// A declaration may mention a later one, so each is read in steps.
const (
	dataPhase = iota
	statePhase
	signaturePhase
	bodyPhase
	phaseCount
)

func (r *reader) file(file *source.File) {
	name, lines := irtext.Open(file)
	if r.language = languageNamed(name); r.language == nil {
		irtext.Fail(file.At(0), source.Undefined, "`%s` is not a language of Core", name)
	}
	bundled := *file
	bundled.Bundled, r.bundled, r.phases = true, &bundled, [phaseCount][]func(){}
	// next takes a line, and those indented under it.
	next := func() (head *irtext.Line, rest []*irtext.Line) {
		end := 1
		for end < len(lines) && lines[end].Indent > 0 {
			end++
		}
		head, rest, lines = lines[0], lines[1:end], lines[end:]
		return head, rest
	}
	for len(lines) > 0 {
		head, rest := next()
		for _, line := range rest {
			head.Join(line)
		}
		if r.Line = head; r.Peek(1) != "::" {
			r.declaration()
		} else if len(lines) == 0 {
			irtext.Fail(r.EndPos(), source.Syntax, "the text ends after a signature, with no definition")
		} else {
			r.function(next())
		}
	}
	for _, phase := range r.phases {
		for _, step := range phase {
			step()
		}
	}
	for _, step := range slices.Concat(r.later, r.last) {
		step()
	}
	r.later, r.last = nil, nil
}

// in puts off the rest of the line at hand until a phase.
func (r *reader) in(phase int, read func()) {
	line := r.Line
	r.phases[phase] = append(r.phases[phase], func() {
		r.Line = line
		read()
		r.End()
	})
}

func (r *reader) declaration() {
	pos := r.Pos()
	bundled := r.Accept("%bundled")
	if bundled {
		pos.File = r.bundled
	} else if r.Peek(1) == "!" && r.Accept("%cell") {
		pos = source.Pos{}
	}
	switch {
	case r.Accept("data"):
		r.data(pos)
	case r.Accept("!"):
		r.stateDeclaration(pos)
	case bundled || r.Accept("%uses"):
		r.omitted(pos)
	case r.Accept("%main"):
		r.in(bodyPhase, func() { r.p.Main = r.callee() })
	case r.Accept("%contract"):
		name := r.Name()
		r.Expect("::")
		r.in(signaturePhase, func() { r.contract(name) })
	default:
		r.Expected("a declaration, or a signature such as `f :: Int -> Int`")
	}
}

// declare adds a name to a table, which must not have it.
func declare[T any](table map[string]*T, name string, pos source.Pos, meaning *T) *T {
	if table[name] != nil {
		irtext.Fail(pos, source.Redefined, "`%s` is declared twice", name)
	}
	table[name] = meaning
	return meaning
}

// find returns what the name at pos means.
func find[T any](table map[string]*T, kind string, pos source.Pos, name string) *T {
	if table[name] == nil {
		irtext.Fail(pos, source.Undefined, "there is no %s `%s` here", kind, name)
	}
	return table[name]
}

func (r *reader) state() *types.State { return find(r.states, "state variable", r.Pos(), r.Name()) }
func (r *reader) callee() *Func       { return find(r.funcs, "function", r.Pos(), r.Name()) }
func (r *reader) constructor() *types.Constructor {
	return find(r.constructors, "constructor", r.Pos(), r.Name())
}

func (r *reader) contractNamed(name string) *types.Contract {
	if r.supplying && r.funcs[name] == nil {
		name = "bundled " + name // Each text numbers its own.
	}
	if r.contracts[name] == nil {
		r.contracts[name] = &types.Contract{}
	}
	return r.contracts[name]
}

func (r *reader) data(pos source.Pos) {
	d := &types.DataType{Name: r.Name(), Pos: pos}
	if r.supplying && r.datas[d.Name] != nil {
		return
	}
	r.p.DataTypes = append(r.p.DataTypes, declare(r.datas, d.Name, pos, d))
	for r.atName() {
		d.Params = append(d.Params, &types.Var{Name: r.Name()})
	}
	r.in(dataPhase, func() {
		for more := r.Accept("="); more; more = r.Accept("|") {
			pos, name := r.Pos(), r.Name()
			declare(r.constructors, name, pos, d.Add(name, r.typeArguments()...))
		}
	})
}

func (r *reader) stateDeclaration(pos source.Pos) {
	at, s := r.Pos(), &types.State{Name: r.Name(), Pos: pos}
	if r.supplying && r.states[s.Name] != nil {
		return
	}
	r.p.States = append(r.p.States, declare(r.states, s.Name, at, s))
	r.in(statePhase, func() {
		s.Spec = r.narrowing()
		r.Expect("::")
		if s.Type = r.typ(); !types.Is(s.Type, types.Ref) {
			irtext.Fail(at, source.Type, "a state variable must be a Ref")
		}
	})
}

func (r *reader) newFunc(pos source.Pos) *Func {
	name := r.Name()
	f := r.funcs[name]
	if f == nil || !r.supplying {
		f = declare(r.funcs, name, pos, &Func{})
		r.p.Funcs = append(r.p.Funcs, f)
	}
	*f = Func{Name: name, Source: usualSource(name), Pos: pos}
	return f
}

// signature takes what follows the name of f.
func (r *reader) signature(f *Func) {
	r.Expect("::")
	start, waiting := *r.Line, len(r.later)
	if f.Type = r.optionalType(); r.Peek(0) == "implicit" || r.Peek(0) == "sharing" {
		*r.Line, r.later = start, r.later[:waiting]
		f.Type = r.contract(f.Name)
		r.hasArrows[r.contractNamed(f.Name)] = true
	}
	if r.Accept("%source") {
		f.Source = r.Quoted()
	}
	f.Entry = r.Accept("%entry")
}

func (r *reader) omitted(pos source.Pos) {
	f := r.newFunc(pos)
	r.Expect("/")
	count := r.Count(0)
	if f.Omitted = true; r.Accept("+") {
		f.Captured, count = count, r.Count(0)
	}
	r.in(signaturePhase, func() {
		r.signature(f)
		for range f.Captured {
			f.Params = append(f.Params, f.NewVar("", Word(), pos))
		}
		for t := f.Type; count > 0; count-- {
			param := Word()
			if arrow, ok := t.(*types.Arrow); ok {
				param, t = arrow.Param, arrow.Result
			}
			f.Params = append(f.Params, f.NewVar("", param, pos))
		}
		r.withoutBody(f)
	})
}

// withoutBody checks the parameters of f, which the verifier passes over, and
// gives it the state variables of its contract.
func (r *reader) withoutBody(f *Func) {
	if !r.language.hasContracts() {
		return
	}
	r.last = append(r.last, func() {
		var last *types.Arrow
		t := f.Type
		for range f.Params[f.Captured:] {
			if last, _ = t.(*types.Arrow); last == nil {
				irtext.Fail(f.Pos, source.Type, "`%s` has more parameters than its type has arrows", f.Name)
			}
			t = last.Result
		}
		if last != nil && last.Completes() {
			for _, use := range last.Contract.States() {
				f.States = append(f.States, &StateVar{use, f.NewVar(use.State.Name, use.State.Type, f.Pos)})
			}
		}
	})
}

// function reads a signature, which is the line at hand, and the definition under it.
func (r *reader) function(head *irtext.Line, lines []*irtext.Line) {
	f := r.newFunc(r.Pos())
	r.in(signaturePhase, func() { r.signature(f) })
	b := &bodyReader{reader: r, f: f, lines: slices.Clip(lines), vars: map[string]*Var{}, labels: map[string]*Label{}}
	r.Line = head
	r.in(signaturePhase, b.head)
	r.in(bodyPhase, b.body)
}
