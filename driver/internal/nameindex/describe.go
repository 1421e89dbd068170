package nameindex

import (
	"fmt"
	"slices"
	"strings"

	"pawns/ir/source"
	"pawns/ir/surface"
	"pawns/ir/types"
)

// Description is what there is to say about a name.
type Description struct {
	Code       string   // in the notation of the file
	Paragraphs []string // with code between back quotes
}

// Describe says what a name stands for.
func (x *Index) Describe(o *Occurrence) Description {
	name, notation := textOf(o.Span), x.File.Notation
	var d Description
	switch g := o.global; {
	case o.module != nil:
		return Description{name, []string{"The module in `" + o.module.Name + "`."}}
	case g == nil && o.typ == nil:
		return Description{name, []string{"Its type is not known until the errors here are mended."}}
	case g == nil:
		return Description{name + " :: " + types.Format(o.typ, notation), x.describeSharing(o, o.local.name, o.typ)}
	case g.constructor != nil:
		d.Code = name + " :: " + types.Format(types.Arrows(g.constructor.Fields, applied(g.constructor.Owner), nil, 0), notation)
	case g.data != nil:
		d.Code = dataDeclaration(g.data, notation)
	case g.typ != nil && isState(g):
		d = Description{"!" + name + " :: " + types.Format(g.typ, notation), x.describeSharing(o, g.name.Text, g.typ)}
	case g.typ != nil:
		d = Description{signature(name, g.params, g.typ, notation), abstractStates(g.typ)}
	case g.space == values && !isState(g):
		d = Description{name, []string{"Its type is not known until its errors are mended."}}
	case g.decl != nil:
		d.Code = textOf(*g.decl.At())
	default:
		d.Code = name
	}
	if comment := commentAbove(o.global.start); comment != "" {
		d.Paragraphs = append(d.Paragraphs, comment)
	}
	if file := o.global.site.Pos.File; file == nil {
		d.Paragraphs = append(d.Paragraphs, "Built in.")
	} else if file != x.File {
		d.Paragraphs = append(d.Paragraphs, "From `"+file.Name[strings.LastIndexByte(file.Name, '/')+1:]+"`.")
	}
	return d
}

func isState(g *global) bool {
	_, ok := g.decl.(*surface.StateDecl)
	return ok
}

func (x *Index) describeSharing(o *Occurrence, name string, t types.Type) []string {
	if types.IsAtomic(t) {
		return nil
	}
	p, reached := x.partnersOf(o, name)
	if !reached {
		return nil
	}
	when := "Before this statement"
	if o.binds {
		when = "Once bound"
	}
	var text string
	switch {
	case len(p.names) > 0:
		text = fmt.Sprintf("%s, it may share with `%s`.", when, strings.Join(p.names, "`, `"))
	case p.tracked:
		text = when + ", it shares with no other live variable."
	default:
		text = when + ", it has no cells to share, or is not live."
	}
	if p.abstract {
		text += " It may be `abstract`, in whole or in part."
	}
	return []string{text}
}

// applied returns a data type applied to its own parameters.
func applied(d *types.DataType) *types.Data {
	t := d.Of()
	for _, param := range d.Params {
		t.Args = append(t.Args, param)
	}
	return t
}

func dataDeclaration(d *types.DataType, notation source.Notation) string {
	keyword, is, or := "data ", " = ", " | "
	if notation == source.Classic {
		keyword, is, or = "type ", " ---> ", " ; "
	}
	head := keyword + types.Format(applied(d), notation)
	if len(d.Constructors) == 0 || d == types.Ref || d == types.Array { // Their constructors are not for code.
		return head
	}
	var alternatives []string
	for _, c := range d.Constructors {
		// A constructor and its fields are written like a type and its arguments.
		like := &types.DataType{Name: types.FormatConstructor(c, notation)}
		alternatives = append(alternatives, types.Format(like.Of(c.Fields...), notation))
	}
	const widest = 80
	if line := head + is + strings.Join(alternatives, or); len(line) <= widest {
		return line
	}
	return head + "\n   " + is + strings.Join(alternatives, "\n   "+or)
}

// commentAbove returns the text of the comment lines just above a declaration.
func commentAbove(start source.Pos) string {
	if !start.IsValid() || strings.TrimSpace(start.File.Text[strings.LastIndexByte(start.File.Text[:start.Offset], '\n')+1:start.Offset]) != "" {
		return ""
	}
	marker := start.Spell("--", "%")
	var lines []string
	for line := start.Line() - 1; line > 0; line-- {
		text, isComment := strings.CutPrefix(strings.TrimSpace(start.File.LineText(line)), marker)
		if !isComment {
			break
		}
		lines = append(lines, strings.TrimSpace(strings.TrimLeft(text, marker)))
	}
	slices.Reverse(lines)
	return strings.TrimSpace(strings.Join(lines, "\n"))
}
