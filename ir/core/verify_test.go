package core

import (
	"strings"
	"testing"

	"pawns/ir/source"
	"pawns/ir/types"
)

// sample is a small correct function, with its parts at hand to be spoilt.
type sample struct {
	program *Program
	f       *Func
	read    *Let
	join    *Join
	jump    *Jump
	choice  *Case
}

func newSample() sample {
	integer := types.Int.Of()
	f := &Func{Name: "f", Type: &types.Arrow{Param: types.Ref.Of(integer), Result: integer}}
	variable := func(name string) *Var { return f.NewVar(name, integer, source.Pos{}) }
	result, one, n := variable("v1"), variable(""), variable("v1")
	p := f.NewVar("p", types.Ref.Of(integer), source.Pos{})
	label := &Label{Params: []*Var{result}}
	s := sample{program: &Program{Funcs: []*Func{f}}, f: f}
	s.read = &Let{Var: n, Op: &Deref{p}}
	s.jump = &Jump{Label: label, Args: []*Var{one}}
	update := &Assign{Origin{Statement: &Statement{Marks: []Mark{{Var: p}}}}, p, one, Update}
	s.choice = &Case{
		Scrutinee: n,
		Alts:      []*Alt{{Int: 0, Body: &Block{[]Stmt{&Let{Var: one, Op: &Int{1}}, update}, s.jump}}},
		Default:   &Block{Exit: &Jump{Label: label, Args: []*Var{n}}},
	}
	s.join = &Join{Label: label, Body: &Block{Exit: s.choice}}
	f.Params, f.Body = []*Var{p}, &Block{[]Stmt{s.read, s.join}, &Return{Value: result}}
	return s
}

func TestPrint(t *testing.T) {
	const want = `%ir 1 Core

f :: Ref Int -> Int
f (p :: Ref Int) =
    v1 = *p                                  :: Int %named
    -- read
    join L1 (v1#2 :: Int) after
        case v1 of
        0 ->
            v2 = 1                           :: Int
            *!p := v2
            jump L1 v2
        _ ->
            jump L1 v1
    return v1#2
`
	s := newSample()
	got := Print(s.program, PrintOptions{After: func(_ *Func, n Node, _ *Block) []string {
		if n == s.read {
			return []string{"read"}
		}
		return nil
	}})
	if got != want {
		t.Errorf("got:\n%s\nwant:\n%s", got, want)
	}
}

func TestVerify(t *testing.T) {
	if err := Annotated().Verify(newSample().program); err != nil {
		t.Fatal(err)
	}
	for want, spoil := range map[string]func(s sample){
		"v2 is not in scope":          func(s sample) { s.f.Body.Exit = &Return{Value: s.jump.Args[0]} },
		"a temporary is not in scope": func(s sample) { s.read.Op, s.join.Body = &Copy{s.jump.Args[0]}, nil },
		"bound twice":                 func(s sample) { s.join.Label.Params[0] = s.read.Var },
		"two parents":                 func(s sample) { s.f.Body.Stmts = append(s.f.Body.Stmts, s.read) },
		"does not enclose":            func(s sample) { s.f.Body.Exit = &Jump{Label: s.join.Label} },
		"gets 0 arguments":            func(s sample) { s.jump.Args = nil },
		"where Ref Int is needed":     func(s sample) { s.read.Op = &Copy{s.f.Params[0]} },
		"does not cover":              func(s sample) { s.choice.Default = nil },
		"not a form of Core":          func(s sample) { s.read.Op = &Arity{s.f.Params[0]} },
		"not in the program":          func(s sample) { s.read.Op = &Call{Func: &Func{Name: "g"}} },
	} {
		s := newSample()
		spoil(s)
		if err := Annotated().Verify(s.program); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}

func TestTypeVariablesMatchAnythingAfterErasure(t *testing.T) {
	s := newSample()
	s.read.Var.Type = &types.Var{Name: "a"}
	if exact, loose := Annotated().Verify(s.program), Erased().Verify(s.program); exact == nil || loose != nil {
		t.Errorf("before erasure: %v; after: %v", exact, loose)
	}
}

func TestReadFaultNamesVariableAsWritten(t *testing.T) {
	const text = "%ir 1 Core\n\nf :: Int\nf =\n    v18 = \"s\" :: String\n    return v18\n"
	if _, _, err := Read(source.NewFile("f.ir", text)); err == nil || !strings.Contains(err.Error(), "v18 has type String") {
		t.Errorf("got %v", err)
	}
}

func TestOperatorsAreCheckedAgainstTheirRows(t *testing.T) {
	const head = "f :: Array Int -> String -> Int\nf (a :: Array Int) (s :: String) =\n    n = 1 :: Int\n    "
	for text, want := range map[string]string{
		head + "r = %string_length n :: Int\n    return r": "n has type Int where String is needed",
		head + "r = %array_set a n s :: ()\n    return n":  "s has type String where Int is needed",
		head + "r = %array_nth a n :: Bool\n    return n":  "r has type Bool where Int is needed",
		head + "r = %array_size s :: Int\n    return r":    "s has type String where Array a is needed",
		head + "r = s < s :: Bool\n    return n":           "s has type String where Int is needed",
		head + "r = n == s :: Bool\n    return n":          "s has type String where Int is needed",
		head + "r = %show_int n n :: String\n    return n": "show_int has 1 operands and gets 2",
		"f :: Int -> Int\nf (n :: Int) = %show_int":        "f has type Int -> Int, which is no instance of Int -> String",
		"f :: Int -> Int\nf (n :: Int) = %mod":             "mod has 2 operands and gets 1",
	} {
		for _, language := range []string{"Core", "Erased"} {
			_, _, err := Read(source.NewFile("f.ir", "%ir 1 "+language+"\n\n"+text+"\n"))
			if err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("%s: want %q, got %v", language, want, err)
			}
		}
	}
}
