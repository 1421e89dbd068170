package core

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"pawns/ir/internal/irtext"
	"pawns/ir/internal/typetext"
	"pawns/ir/source"
	"pawns/ir/types"
)

// PrintOptions choose what [Print] shows. The zero value shows all of annotated Core.
type PrintOptions struct {
	// Language is the name of the one that the program is in; "" for [Annotated].
	Language string
	// Keep selects functions by name. Of the others, and of the data types and state
	// variables of bundled files, those that are mentioned are declared in a line each.
	Keep func(function string) bool
	// Optimised says that bundled functions may have changed, so that [Supply] cannot give them.
	Optimised bool
	// After gives comment lines for a point in f. At the entry, n and b are nil;
	// at the start of block b, n is nil; otherwise n is a statement of b.
	After func(f *Func, n Node, b *Block) []string
	// Before gives comment lines to stand above a statement or an exit of f.
	Before func(f *Func, n Node) []string
}

// Print returns p as text that [Read] takes, in the notation of "Sharing analysis in
// the Pawns compiler", section 7, with the type of each variable where it is bound.
// Forms that have no counterpart in the source start with %.
func Print(p *Program, opts PrintOptions) string {
	opts.Language = cmp.Or(opts.Language, Annotated().Name)
	s := &speller{
		erase: !cmp.Or(languageNamed(opts.Language), Annotated()).hasContracts(), taken: map[string]bool{},
		contracts: map[*types.Contract]string{}, datas: map[*types.DataType]bool{}, states: map[*types.State]bool{},
		dataNames: map[string]bool{},
	}
	for _, d := range p.DataTypes {
		s.dataNames[d.Name] = true
	}
	shown, omitted := selectFuncs(p, opts.Keep)
	for _, f := range slices.Concat(omitted, shown) {
		s.taken[f.Name] = true
		s.adopt(f)
	}
	var head, funcs, foot strings.Builder
	head.WriteString(irtext.Header(opts.Language))
	if slices.Contains(shown, p.Main) {
		head.WriteString("%main " + spell(p.Main.Name) + "\n")
	}
	declarations := s.declarations(p)
	for _, d := range declarations {
		if opts.Keep == nil || !d.pos.IsBundled() {
			d.write(&head, &foot)
		}
	}
	for _, f := range shown {
		funcs.WriteByte('\n')
		(&printer{s, &funcs, opts, f, Names(f), map[*Label]string{}, statementsShown(f)}).function()
	}
	for _, f := range omitted {
		foot.WriteString(s.omitted(f, f.Pos.IsBundled() && !opts.Optimised))
	}
	// A declaration may mention more that must be declared.
	for written, more := 0, true; more; {
		more = false
		for _, d := range declarations {
			more = d.mentioned() && d.write(&head, &foot) || more
		}
		for ; written < len(s.unwritten); written, more = written+1, true {
			typ, clauses := s.contract(s.unwritten[written])
			fmt.Fprintf(&foot, "%%contract %s :: %s%s\n", s.contractName(s.unwritten[written]), typ, clauses)
		}
	}
	if foot.Len() > 0 {
		funcs.WriteByte('\n')
	}
	return head.String() + funcs.String() + foot.String()
}

// selectFuncs returns the functions to show, and the others that those name.
func selectFuncs(p *Program, keep func(string) bool) (shown, omitted []*Func) {
	named, kept, inC := map[*Func]bool{}, map[*Func]bool{}, map[string]bool{}
	for _, f := range p.Funcs {
		if kept[f] = !f.Omitted && (keep == nil || keep(f.Name)); kept[f] && f.Foreign != nil {
			for word := range strings.FieldsFuncSeq(f.Foreign.Code, func(r rune) bool { return r != '_' && !unicode.IsLetter(r) && !unicode.IsDigit(r) }) {
				inC[strings.TrimPrefix(word, "PAWNS_call_")] = true
			}
		}
	}
	for _, f := range p.Funcs {
		// An as_C body may call a bundled function, through its entry once there is one.
		calledByC := f.Pos.IsBundled() && inC[f.Source] && source.WithoutModule(strings.TrimSuffix(f.Name, "$entry")) == f.Source
		if named[f] = named[f] || calledByC; kept[f] || calledByC && f.Entry && !f.Omitted {
			shown = append(shown, f)
			eachCallee(f, func(callee *Func) { named[callee] = true })
		}
	}
	for _, f := range shown {
		delete(named, f)
	}
	return shown, slices.DeleteFunc(slices.Clone(p.Funcs), func(f *Func) bool { return !named[f] })
}

// declaration is that of a data type or a state variable.
type declaration struct {
	pos       source.Pos
	text      func() string
	mentioned func() bool
	written   bool
}

// write puts d in its place, and reports whether this was the first time.
func (d *declaration) write(head, foot *strings.Builder) bool {
	switch {
	case d.written:
		return false
	case d.pos.IsBundled():
		foot.WriteString("%bundled " + d.text() + "\n")
	default:
		head.WriteString(d.text() + "\n")
	}
	d.written = true
	return true
}

func (s *speller) declarations(p *Program) (all []*declaration) {
	for _, d := range p.DataTypes {
		all = append(all, &declaration{pos: d.Pos, text: func() string { return s.data(d) }, mentioned: func() bool { return s.datas[d] }})
	}
	for _, v := range p.States {
		all = append(all, &declaration{pos: v.Pos, text: func() string { return s.stateDeclaration(v) }, mentioned: func() bool { return s.states[v] }})
	}
	return all
}

func (s *speller) data(d *types.DataType) string {
	field := func(t types.Type) string { return typetext.Text(t, typetext.Argument, s.shape) }
	text := "data " + spell(d.Name) + spaced(d.Params, func(v *types.Var) string { return spell(v.Name) })
	for i, c := range d.Constructors {
		text += [...]string{" = ", " | "}[min(i, 1)] + spell(c.Name) + spaced(c.Fields, field)
	}
	return text
}

func (s *speller) stateDeclaration(v *types.State) string {
	text := "!" + spell(v.Name) + s.narrowing(v.Spec) + " :: " + s.typ(v.Type)
	if !v.Pos.IsValid() {
		return "%cell " + text
	}
	return text
}

func (s *speller) omitted(f *Func, bundled bool) string {
	keyword, count := "%uses", strconv.Itoa(len(f.Params)-f.Captured)
	if bundled {
		keyword = "%bundled"
	}
	if f.Captured > 0 {
		count = strconv.Itoa(f.Captured) + "+" + count
	}
	typ, clauses := s.signature(f)
	return fmt.Sprintf("%s %s/%s :: %s%s%s\n", keyword, spell(f.Name), count, typ, clauses, attributes(f))
}

func attributes(f *Func) (text string) {
	if f.Source != "" && f.Source != usualSource(f.Name) {
		text = " %source " + strconv.Quote(f.Source)
	}
	if f.Entry {
		text += " %entry"
	}
	return text
}
