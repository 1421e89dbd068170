package foreign

import (
	"fmt"
	"strings"

	"pawns/ir/core"
	"pawns/ir/low"
	"pawns/ir/types"
	"pawns/passes/internal/emit"
	"pawns/passes/internal/lower"
)

// WriteSideUnit writes all the C that stands between the words of Low and the
// typed values of hand-written C:
//
//	f n = as_C "{ ... }"  =>  static intptr_t body(intptr_t n) { ... }
//	                          PAWNS_word pawns_foreign_f(PAWNS_word x) { return body(x); }
//	g$entry xs = g xs     =>  intptr_t PAWNS_call_g(list xs) { return pawns_func_g$entry(xs); }
func WriteSideUnit(c *Interface, p *core.Program, layouts *lower.Layouts) *low.Side {
	s := &side{header: header{Interface: c, layouts: layouts}}
	out := &low.Side{Header: s.write(), HandlesHeap: c.HandlesHeap, HasMain: c.linked, Symbols: map[string]string{}}
	foreigns := foreigns(p)
	if len(foreigns) == 0 && !c.linked {
		return out
	}
	s.entries()
	if c.linked {
		s.start(p.Main != nil)
	}
	for _, f := range c.functions {
		if f.extern {
			s.say("%s", unlessHidden(f.plain, c.heading(f.plain, f.signature)+";"))
		}
	}
	for _, a := range s.aliases {
		if !a.lost && strings.HasPrefix(a.full, "PAWNS_call_") {
			out.Symbols[a.plain] = a.full
		}
	}
	// Bodies come last, so that their macros and #line directives reach nothing else.
	for _, f := range foreigns {
		s.thunk(f)
	}
	glue := s.out.Len()
	for _, f := range foreigns {
		if f.Foreign.Extern {
			out.Externs = append(out.Externs, low.Extern{Name: f.Source, Pos: f.Foreign.Pos})
		} else {
			s.body(f)
		}
	}
	out.Unit = s.out.String()
	out.Bodies = out.Unit[glue:]
	return out
}

// side goes on where the header ends.
type side struct{ header }

func entryName(function string) string {
	return low.Symbol{Space: low.FuncSpace, Name: function}.LinkName()
}

func wordParameters(count int) string {
	params := []string{}
	for i := range count {
		params = append(params, "PAWNS_UNUSED PAWNS_word "+numbered(i))
	}
	if count == 0 {
		return "void"
	}
	return strings.Join(params, ", ")
}

// entries defines the functions that the header declares.
func (s *side) entries() {
	for _, f := range s.functions {
		if f.entry != "" {
			s.entry("PAWNS_call_"+f.unique, f.entry, f.signature)
		}
	}
	if !s.closures {
		return
	}
	s.entry("PAWNS_apply", applyEntry, signature{[]types.Type{&types.Arrow{}, core.Word()}, core.Word()})
	s.say(`_closure PAWNS_closure_of(_func_ptr PAWNS_1, intptr_t PAWNS_2) {
    if (PAWNS_2 < 1 || PAWNS_2 > %d) {
        fflush(stdout);
        fputs("error: a closure made in C must have 1 to %[1]d parameters\n", stderr);
        exit(1);
    }
    PAWNS_word PAWNS_cell = pw_allocate(2);
    *PAWNS_AT(PAWNS_cell, %d) = (PAWNS_word)PAWNS_1;
    *PAWNS_AT(PAWNS_cell, %d) = (PAWNS_word)PAWNS_2;
    return (_closure)PAWNS_cell;
}`, low.Registers-1, lower.ClosureCode, lower.ClosureArity)
}

func (s *side) entry(full, function string, sig signature) {
	args := make([]string, len(sig.params))
	for i, t := range sig.params {
		if args[i] = "0"; !types.Is(t, types.Unit) {
			args[i] = word(numbered(i), t)
		}
	}
	call := entryName(function) + "(" + strings.Join(args, ", ") + ")"
	if !types.Is(sig.result, types.Unit) {
		call = "return (" + s.cType(sig.result) + ")" + call
	}
	s.say("PAWNS_word %s(%s);\n%s { %s; }", entryName(function), wordParameters(len(args)), s.heading(full, sig), call)
}

// start runs main inside the runtime. The linker's --wrap=main sends the call of
// main here, even when that is in an object file. Any other main overrides ours.
func (s *side) start(hasMain bool) {
	if hasMain {
		s.say("PAWNS_word %s(void);\n__attribute__((__weak__)) int main(void) { %[1]s(); return 0; }", entryName(lower.Start))
	}
	s.say(`int __real_main(int, char **, char **);
void %s(int (*)(int, char **), int, char **);
static char **PAWNS_environment;
static int PAWNS_run_main(int PAWNS_1, char **PAWNS_2) {
    PAWNS_UNUSED int PAWNS_status = __real_main(PAWNS_1, PAWNS_2, PAWNS_environment);
#ifdef PAWNS_VOID_MAIN
    return 0;
#else
    return PAWNS_status;
#endif
}
int __wrap_main(int PAWNS_1, char **PAWNS_2, char **PAWNS_3) {
    PAWNS_environment = PAWNS_3;
    %[1]s(PAWNS_run_main, PAWNS_1, PAWNS_2);
    return 0;
}`, low.StartSymbol)
}

func bodyName(f *core.Func) string { return "PAWNS_body_" + low.Mangle(f.Name) }

// thunk defines what Low calls for f. Were it inlined, the address of a local
// variable in the body could cost its caller a tail call.
func (s *side) thunk(f *core.Func) {
	sig := signatureOf(f)
	if f.Foreign.Extern {
		// The name itself is not declared, so no type that C has for it can clash.
		s.say("%s PAWNS_SYMBOL(__USER_LABEL_PREFIX__, %s);", s.heading(bodyName(f), sig), emit.Quote(f.Source))
	} else {
		s.say("static %s;", s.heading(bodyName(f), sig))
	}
	var args []string
	for i, t := range sig.params {
		if !types.Is(t, types.Unit) {
			args = append(args, "("+s.cType(t)+")"+numbered(i))
		}
	}
	call := bodyName(f) + "(" + strings.Join(args, ", ") + ")"
	code := call + "; return 0"
	if !types.Is(sig.result, types.Unit) {
		code = "return " + word(call, sig.result)
	}
	symbol := low.Symbol{Space: low.ForeignSpace, Name: f.Name}
	s.say("__attribute__((__noinline__)) PAWNS_word %s(%s) { %s; }", symbol.LinkName(), wordParameters(len(sig.params)), code)
}

// body writes that of f, with each line at its place in the Pawns file.
func (s *side) body(f *core.Func) {
	names := parameterNames(f)
	for i, name := range names {
		if name == "" {
			name = numbered(i)
		}
		names[i] = name + " PAWNS_UNUSED"
	}
	pos := f.Foreign.Pos
	before, after := s.within(pos.File)
	s.out.WriteString("\n" + before)
	lines := sourceLines(f.Foreign)
	locate := func(line int) string { return fmt.Sprintf("#line %d %s\n", line, emit.Quote(pos.File.Name)) }
	heading, code := "static "+s.heading(bodyName(f), signatureOf(f), names...), f.Foreign.Code
	next, continued := 0, false
	for i, text := range strings.Split(define(headingMark, code), "\n") {
		line := pos.Line()
		if len(lines) > 0 {
			line = lines[min(i, len(lines)-1)]
		}
		if line != next && !continued {
			s.out.WriteString(locate(line))
			next = line
		}
		if lead, rest, found := strings.Cut(text, headingMark); found {
			// The heading has a line to itself, so that columns are those of the source.
			indent := len(lead)
			if line == pos.Line() {
				indent += pos.Column() - 1
			}
			text = lead + heading + "\n" + locate(line) + strings.Repeat(" ", indent) + rest[1:]
		}
		s.say("%s", text)
		next, continued = next+1, strings.HasSuffix(text, `\`)
	}
	s.out.WriteString(after)
}

// headingMark stands for the heading in the text of a body. C has no use for it.
const headingMark = "\x00\x01"
