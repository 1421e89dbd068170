package low

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"pawns/ir/internal/irtext"
)

// Print returns p as text that [Read] takes, under the name of its language, with only
// the functions that keep accepts, or all if it is nil. The rest is declared where those
// use it. A variable is %name.id, a symbol is space:name, and a block is bN.
func Print(p *Program, language string, keep func(name string) bool) string {
	var head, funcs strings.Builder
	used := map[Value]bool{}
	whole := true
	omitted := slices.Clone(p.Omitted)
	head.WriteString(irtext.Header(language))
	for _, f := range p.Funcs {
		if keep != nil && !keep(f.Name) {
			whole, omitted = false, append(omitted, &Foreign{f.Name, len(f.Blocks[0].Params)})
			continue
		}
		printFunc(&funcs, f)
		for _, b := range f.Blocks {
			b.Operands(func(slot *Value) { used[*slot] = true })
		}
	}
	for _, data := range slices.Backward(p.Data) { // Each follows those that it points at.
		for _, word := range data.Words {
			used[word] = used[word] || used[Symbol{DataSpace, data.Name}]
		}
	}
	declare := func(s Symbol, rest string) {
		if whole || used[s] {
			fmt.Fprintf(&head, "%s %s%s\n", s.Space, quoteName(s.Name), rest)
		}
	}
	if whole && p.Main != "" {
		fmt.Fprintf(&head, "main %s\n", quoteName(p.Main))
	}
	if p.HandWrittenC {
		head.WriteString("handwritten\n")
	}
	if p.Rooted {
		head.WriteString("rooted\n")
	}
	if whole && p.SideMain {
		head.WriteString("sidemain\n")
	}
	for _, root := range p.Roots {
		declare(Symbol{RootSpace, root}, "")
	}
	for _, data := range p.Data {
		contents := data.Text.String()
		if len(data.Words) > 0 {
			contents = list(data.Words)
		}
		if data.Tag != 0 {
			contents += fmt.Sprintf(" + %d", data.Tag)
		}
		declare(Symbol{DataSpace, data.Name}, " = "+contents)
	}
	for _, f := range p.Foreigns {
		declare(Symbol{ForeignSpace, f.Name}, fmt.Sprint(" ", f.Params))
	}
	for _, f := range omitted {
		if whole || used[Symbol{FuncSpace, f.Name}] {
			fmt.Fprintf(&head, "uses %s %d\n", quoteName(f.Name), f.Params)
		}
	}
	for _, export := range p.Exports {
		if whole {
			fmt.Fprintf(&head, "export %s\n", export)
		}
	}
	return head.String() + funcs.String()
}

func printFunc(out *strings.Builder, f *Func) {
	labels := map[*Block]string{}
	for i, b := range f.Blocks {
		labels[b] = fmt.Sprint("b", i)
	}
	fmt.Fprintf(out, "\nfunc %s", quoteName(f.Name))
	if f.NoInline {
		out.WriteString(" noinline")
	}
	out.WriteByte('\n')
	for _, b := range f.Blocks {
		params := make([]string, len(b.Params))
		for i, param := range b.Params {
			params[i] = param.binding()
		}
		fmt.Fprintf(out, "  %s(%s):\n", labels[b], strings.Join(params, ", "))
		for _, instr := range b.Instrs {
			fmt.Fprintf(out, "    %s\n", instr)
		}
		fmt.Fprintf(out, "    %s\n", exitText(b.Exit, labels))
	}
}

func exitText(exit Exit, labels map[*Block]string) string {
	text, args := string(exit.Kind)+" ", list(exit.Args)
	targets := make([]string, len(exit.Targets))
	for i, target := range exit.Targets {
		targets[i] = labels[target]
		if i < len(exit.Cases) {
			targets[i] = fmt.Sprint(exit.Cases[i], ": ", labels[target])
		}
	}
	if exit.Rarely {
		text += "rarely "
	}
	if exit.Test != "" {
		text += string(exit.Test) + " "
	}
	switch {
	case exit.Kind == Jump:
		return text + strings.Join(targets, ", ") + "(" + args + ")"
	case len(targets) > 0:
		return text + args + " -> " + strings.Join(targets, ", ")
	}
	return text + args
}

func (instr *Instr) String() string {
	text := string(instr.Op) + " " + list(instr.Args)
	if instr.Dest != nil {
		return instr.Dest.binding() + " = " + text
	}
	return text
}

func (v *Var) String() string {
	if v.Name == "" {
		return fmt.Sprint("%", v.ID)
	}
	return fmt.Sprint("%", quoteName(v.Name), ".", v.ID)
}

func (v *Var) binding() string {
	if v.Number {
		return v.String() + " int"
	}
	return v.String()
}

func (s Symbol) String() string { return string(s.Space) + ":" + quoteName(s.Name) }
func (t Text) String() string   { return strconv.Quote(string(t)) }

func list[V Value](values []V) string {
	texts := make([]string, len(values))
	for i, v := range values {
		texts[i] = fmt.Sprint(v)
	}
	return strings.Join(texts, ", ")
}

// quoteName quotes a name only if a reader could not tell where it ends.
func quoteName(name string) string {
	const plain = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_'$"
	if name == "" || strings.Trim(name, plain) != "" {
		return strconv.Quote(name)
	}
	return name
}
