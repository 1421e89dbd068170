package low

import (
	"slices"
	"strconv"
	"strings"

	"pawns/ir/internal/irtext"
	"pawns/ir/source"
)

// maxID bounds the variables and the blocks of a function that is read.
const maxID = 1 << 20

// Read parses what [Print] writes, and verifies it. Positions are those of the
// text itself. An error is a *source.Error, or wraps one.
func Read(file *source.File) (*Program, Language, error) {
	r := &reader{p: &Program{}}
	var language Language
	err := irtext.Catch(func() {
		name, lines := irtext.Open(file)
		var known bool
		if language, known = LanguageNamed(name); !known {
			irtext.Fail(file.At(0), source.Undefined, "`%s` is not a language of Low", name)
		}
		for len(lines) > 0 {
			end := 1
			for end < len(lines) && lines[end].Indent > 0 {
				end++
			}
			r.declaration(lines[0], lines[1:end])
			lines = lines[end:]
		}
	})
	if err == nil {
		err = verify(r.p, language, r.mentions)
	}
	return r.p, language, err
}

type reader struct {
	*irtext.Line
	p        *Program
	mentions map[Symbol]source.Pos // the last place outside a function that names each symbol

	f      *Func
	vars   map[int]*Var
	blocks map[string]*Block
}

func (r *reader) declaration(head *irtext.Line, body []*irtext.Line) {
	r.Line, r.f = head, nil
	p, pos := r.p, r.Pos()
	switch word := r.Next(); word {
	case "func":
		r.function(pos, body)
		return
	case "main":
		p.Main = r.symbolIn(FuncSpace).Name
	case "handwritten":
		p.HandWrittenC = true
	case "rooted":
		p.Rooted = true
	case "sidemain":
		p.SideMain = true
	case "root":
		p.Roots = append(p.Roots, r.symbolIn(RootSpace).Name)
	case "data":
		p.Data = append(p.Data, r.data())
	case "foreign":
		p.Foreigns = append(p.Foreigns, &Foreign{r.symbolIn(ForeignSpace).Name, r.Count(0)})
	case "uses":
		p.Omitted = append(p.Omitted, &Foreign{r.symbolIn(FuncSpace).Name, r.Count(0)})
	case "export":
		p.Exports = append(p.Exports, r.symbol())
	default:
		irtext.Fail(pos, source.Syntax, "expected a declaration, but found %.40q", word)
	}
	if r.End(); len(body) > 0 {
		body[0].Fail("only a function has indented lines")
	}
}

func (r *reader) data() *Data {
	data := &Data{Name: r.symbolIn(DataSpace).Name}
	if r.Expect("="); r.AtString() {
		data.Text = Text(r.Quoted())
	} else if data.Words = r.values(); r.Accept("+") {
		data.Tag = Int(r.Int())
	}
	return data
}

func (r *reader) symbol() Symbol {
	space := Space(r.Peek(0))
	if !slices.Contains([]Space{FuncSpace, ForeignSpace, RootSpace, DataSpace, RuntimeSpace}, space) {
		r.Expected("a value")
	}
	r.Next()
	r.Expect(":")
	return r.symbolIn(space)
}

func (r *reader) symbolIn(space Space) Symbol {
	pos, s := r.Pos(), Symbol{Space: space}
	if r.AtString() {
		s.Name = r.Quoted()
	} else if s.Name = r.Next(); quoteName(s.Name) != s.Name {
		irtext.Fail(pos, source.Syntax, "expected a name, but found %.40q", s.Name)
	}
	if r.mentions == nil {
		r.mentions = map[Symbol]source.Pos{}
	}
	if r.f == nil {
		r.mentions[s] = pos
	}
	return s
}

func (r *reader) function(pos source.Pos, body []*irtext.Line) {
	r.f = &Func{Name: r.symbolIn(FuncSpace).Name, Pos: pos, NoInline: r.Accept("noinline")}
	r.p.Funcs, r.vars, r.blocks = append(r.p.Funcs, r.f), map[int]*Var{}, map[string]*Block{}
	r.End()
	isLabel := func(l *irtext.Line) bool { return l.Peek(1) == "(" || l.Peek(1) == "()" }
	for _, line := range body {
		if !isLabel(line) {
			continue
		}
		if r.blocks[line.Peek(0)] != nil || len(r.blocks) == maxID {
			line.Fail("this label is taken, or is one too many")
		}
		r.blocks[line.Peek(0)] = r.f.NewBlock()
	}
	var open *Block
	for _, r.Line = range body {
		switch {
		case isLabel(r.Line) && open != nil:
			r.Expected("an exit before the next block")
		case isLabel(r.Line):
			open = r.target()
			r.parenthesised(func() { open.Params = append(open.Params, r.binding()) })
			r.Expect(":")
		case open == nil:
			r.Expected("a label, such as `b0():`")
		case slices.Contains([]ExitKind{Return, TailCall, Stop, Jump, Branch, Switch}, ExitKind(r.Peek(0))):
			open.Exit, open = r.exit(), nil
		default:
			open.Instrs = append(open.Instrs, r.instr())
		}
		r.End()
	}
	if open != nil || len(body) == 0 {
		r.Fail("the function stops here, with no exit")
	}
}

// instr takes any word for the operation: the verifier knows which there are.
func (r *reader) instr() *Instr {
	instr := &Instr{Pos: r.Pos()}
	if strings.HasPrefix(r.Peek(0), "%") {
		instr.Dest = r.binding()
		r.Expect("=")
	}
	instr.Op, instr.Args = Op(r.Name()), r.values()
	return instr
}

func (r *reader) exit() Exit {
	exit := Exit{Pos: r.Pos(), Kind: ExitKind(r.Next())}
	switch exit.Kind {
	case Jump:
		exit.Targets = []*Block{r.target()}
		r.parenthesised(func() { exit.Args = append(exit.Args, r.value()) })
		return exit
	case Branch:
		exit.Rarely, exit.Test = r.Accept("rarely"), Op(r.Name())
	}
	if exit.Args = r.values(); r.Accept("->") {
		r.commas(func() {
			if exit.Kind == Switch && r.AtInt() && len(exit.Cases) == len(exit.Targets) {
				exit.Cases = append(exit.Cases, Int(r.Int()))
				r.Expect(":")
			}
			exit.Targets = append(exit.Targets, r.target())
		})
	}
	return exit
}

func (r *reader) target() *Block {
	b := r.blocks[r.Peek(0)]
	if b == nil {
		r.Expected("the label of a block of this function")
	}
	r.Next()
	return b
}

func (r *reader) commas(item func()) {
	for item(); r.Accept(","); {
		item()
	}
}

func (r *reader) parenthesised(item func()) {
	if !r.Accept("()") {
		r.Expect("(")
		r.commas(item)
		r.Expect(")")
	}
}

func (r *reader) values() (values []Value) {
	r.commas(func() { values = append(values, r.value()) })
	return values
}

func (r *reader) value() Value {
	switch {
	case r.AtInt():
		return Int(r.Int())
	case r.f != nil && r.AtString():
		return Text(r.Quoted())
	case r.f != nil && strings.HasPrefix(r.Peek(0), "%"):
		return r.variable()
	}
	return r.symbol()
}

func (r *reader) binding() *Var {
	v := r.variable()
	v.Number = r.Accept("int")
	return v
}

func (r *reader) variable() *Var {
	pos := r.Pos()
	text, ok := strings.CutPrefix(r.Next(), "%")
	if text == "" && r.AtString() {
		text = r.Quoted() + r.Next()
	}
	dot := strings.LastIndexByte(text, '.')
	name := text[:max(dot, 0)]
	id, err := strconv.Atoi(text[dot+1:])
	if !ok || err != nil || id < 0 || id >= maxID {
		irtext.Fail(pos, source.Syntax, "expected a variable such as %%3 or %%x.3, numbered below %d", maxID)
	}
	if r.vars[id] == nil {
		r.vars[id], r.f.vars = &Var{ID: id, Name: name}, max(r.f.vars, id+1)
	} else if r.vars[id].Name != name {
		irtext.Fail(pos, source.Redefined, "the number %d belongs to %s", id, r.vars[id])
	}
	return r.vars[id]
}
