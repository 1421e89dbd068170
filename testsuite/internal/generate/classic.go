package generate

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"pawns/driver"
	"pawns/ir/source"
	"pawns/ir/surface"
)

// parse returns the tree of a file, or nil if it has an error.
func parse(file *source.File) *surface.Module {
	compiler := WithLeanPrelude(driver.New(driver.Options{}))
	compiler.Pipeline = compiler.Pipeline[:1]
	result, err := compiler.Check(file)
	if err != nil {
		return nil
	}
	modules := result.Unit.Surface.Modules
	return modules[len(modules)-1]
}

// classic writes a tree of the paper notation in the classic one.
type classic struct {
	// lookalike is a data type that gets the name of the type variable a, as only this notation allows.
	lookalike string
	// failed says that the tree has what the notation lacks: a lambda, say, or a call of something other than a name.
	failed bool
}

// inClassic translates a text, and reports whether the classic notation can say it.
func inClassic(text, lookalike string) (string, bool) {
	m := parse(source.NewFile(rootName, text))
	if m == nil {
		return "", false
	}
	c, out := &classic{lookalike: lookalike}, []string{"% classic\n"}
	add := func(format string, args ...string) {
		for _, arg := range args {
			format = strings.Replace(format, "§", arg, 1)
		}
		out = append(out, format+".")
	}
	for _, d := range m.Imports {
		add("import from §", d.Module.Text)
	}
	for _, d := range m.Datas {
		alternatives := each(d.Constructors, func(con *surface.ConstructorDecl) string { return term(lower(con.Name.Text), each(con.Fields, c.typ)) })
		add("type § ---> §", term(c.typeName(d.Name.Text), each(d.Params, func(p surface.Name) string { return "_" + p.Text })), strings.Join(alternatives, " ; "))
	}
	for _, d := range m.Aliases {
		add("type § = §", c.typeName(d.Name.Text), c.typ(d.Type))
	}
	for _, d := range m.Specs {
		add("du_spec [§ = §]", d.Name.Text, c.spec(d.Spec))
	}
	for _, d := range m.States {
		add("!§ :: §", d.Name.Text, c.typ(d.Type))
	}
	for _, d := range m.Renamings {
		add("renaming § = §", d.Copies[0].New.Text, d.Copies[0].Old.Text)
	}
	for _, d := range m.Signatures {
		add("§ :: §", d.Name.Text, c.typ(d.Type))
	}
	for _, d := range m.Funcs {
		add("§ = §", term(d.Name.Text, each(d.Params, c.param)), c.expr(d.Body))
	}
	return strings.Join(out, "\n") + "\n", !c.failed
}

func each[T any](items []T, write func(T) string) (texts []string) {
	for _, item := range items {
		texts = append(texts, write(item))
	}
	return texts
}

func term(head string, args []string) string {
	if len(args) == 0 {
		return head
	}
	return head + "(" + strings.Join(args, ", ") + ")"
}

func lower(name string) string {
	if name == "()" {
		return "void"
	}
	return source.Recase(name, unicode.ToLower)
}

func constructorName(name string) string {
	if name == "Pair" {
		return "t2"
	}
	return lower(name)
}

func (c *classic) typeName(name string) string {
	if name == c.lookalike {
		return "'_a'"
	}
	return lower(name)
}

func (c *classic) typ(t surface.TypeExpr) string {
	switch t := t.(type) {
	case *surface.TypeVar:
		return "_" + t.Name
	case *surface.TypeApp:
		return term(c.typeName(t.Name), each(t.Args, c.typ))
	}
	arrow := t.(*surface.TypeArrow)
	// Prolog terms keep no parentheses, so only a sharing clause can say where a chain of arrows ends.
	_, goesOn := arrow.Result.(*surface.TypeArrow)
	c.failed = c.failed || goesOn && arrow.Sharing == nil
	text := strings.Join(each(append(slices.Clone(arrow.Params), arrow.Result), c.typ), " -> ")
	if len(arrow.Implicit) > 0 {
		text += " implicit " + strings.Join(each(arrow.Implicit, func(i *surface.Implicit) string { return i.Access + " " + i.State.Text }), ", ")
	}
	if s := arrow.Sharing; s != nil {
		post := c.condition(s.Post)
		if s.Inferred {
			post = "inferred"
		}
		text += " sharing " + term("f", each(s.Params, c.param)) + " = " + s.Result.Text + " pre " + c.condition(s.Pre) + " post " + post
	}
	return "(" + text + ")"
}

func (c *classic) condition(b *surface.Block) string {
	if b == nil {
		return "nosharing"
	}
	return c.expr(b)
}

func (c *classic) param(p *surface.Param) string {
	if p.Marked {
		return c.marked(p.Name.Text, p.Spec)
	}
	return lower(p.Name.Text)
}

func (c *classic) marked(name string, spec *surface.Spec) string {
	if spec == nil {
		return "!" + name
	}
	return "!" + name + "^ (" + c.spec(spec) + ")"
}

func (c *classic) spec(s *surface.Spec) string {
	switch s.Kind {
	case surface.KeptSpec:
		return "?"
	case surface.ConstructSpec, surface.NamedSpec:
		return term(constructorName(s.Name), each(s.Args, c.spec))
	case surface.AnywhereSpec:
		return "(... (" + c.spec(s.Args[0]) + "))"
	case surface.EitherSpec:
		return "((" + c.spec(s.Args[0]) + ") / (" + c.spec(s.Args[1]) + "))"
	}
	if s.Type != nil {
		return "(! :: " + c.typ(s.Type) + ")"
	}
	return "!"
}

func (c *classic) pattern(p *surface.Pattern) string {
	switch p.Kind {
	case surface.AnyPattern:
		return "_"
	case surface.RefPattern:
		return "*" + p.Name
	case surface.IntPattern:
		return strconv.FormatInt(p.Value, 10)
	}
	return term(constructorName(p.Name), each(p.Args, c.pattern))
}

func (c *classic) expr(e surface.Expr) string {
	switch n := e.(type) {
	case *surface.Ident:
		return n.Name
	case *surface.Con:
		return constructorName(n.Name)
	case *surface.Int:
		return "(" + strconv.FormatInt(n.Value, 10) + ")"
	case *surface.String:
		return strconv.Quote(n.Value)
	case *surface.Abstract:
		return "abstract"
	case *surface.Hole:
		return "_"
	case *surface.Closure:
		return term("closure", each(n.Args, c.expr))
	case *surface.Marked:
		return c.marked(c.expr(n.Var), n.Spec)
	case *surface.Marking:
		return "((" + c.expr(n.Body) + ") " + strings.Join(each(n.Marks, c.expr), " ") + ")"
	case *surface.Binary:
		return c.binary(n)
	case *surface.Negate:
		return "(0 - " + c.expr(n.X) + ")"
	case *surface.Tuple:
		return term("t2", []string{c.expr(n.First), c.expr(n.Second)})
	case *surface.List:
		return "cons(" + strings.Join(each(n.Elems, c.expr), ", cons(") + ", nil" + strings.Repeat(")", len(n.Elems))
	case *surface.Deref:
		return "(* " + c.expr(n.Ref) + ")"
	case *surface.Apply:
		head := c.expr(n.Fn)
		if c.failed = c.failed || strings.ContainsAny(head, "({"); n.Bang {
			return "(!" + term(head, each(n.Args, c.expr)) + ")"
		}
		return term(head, each(n.Args, c.expr))
	case *surface.Ascribe:
		return "(" + c.expr(n.X) + " :: " + c.typ(n.As) + ")"
	case *surface.If:
		return "(if " + c.expr(n.Cond) + " then " + c.expr(n.Then) + " else " + c.expr(n.Else) + ")"
	case *surface.Case:
		alternatives := each(n.Alts, func(alt *surface.Alt) string { return "\ncase " + c.pattern(alt.Pattern) + ": " + c.expr(alt.Body) })
		return "(cases " + c.expr(n.Scrutinee) + " of {" + strings.Join(alternatives, "") + "})"
	case *surface.Bind:
		return strings.Repeat("*", n.Stars) + n.Name.Text + " = " + c.expr(n.Value)
	case *surface.Assign:
		return "* " + c.expr(n.Ref) + " := " + c.expr(n.Value)
	case *surface.Block:
		return "{ " + strings.Join(each(n.Stmts, c.expr), ";\n") + " }"
	}
	c.failed = true
	return "void"
}

func (c *classic) binary(n *surface.Binary) string {
	if function, ok := map[string]string{"&&": "and", "||": "or", ":": "cons"}[n.Op]; ok {
		return term(function, []string{c.expr(n.L), c.expr(n.R)})
	}
	return fmt.Sprintf("(%s %s %s)", c.expr(n.L), n.Op, c.expr(n.R))
}
