package generate

import "maps"

// A fault needs several features to meet. So most programs of [Whole] have a theme, which
// narrows the palette and favours some productions. What it writes is still drawn at random.
func themes() []production[func(*whole)] {
	return []production[func(*whole)]{
		{"no theme", (*whole).anyPalette},
		{"closures", (*whole).aboutClosures},
		{"callbacks", (*whole).aboutCallbacks},
		{"function fields", (*whole).aboutFields},
		{"casts", (*whole).aboutCasts},
		{"wider arrows", (*whole).aboutWiderArrows},
		{"state", (*whole).aboutState},
	}
}

func (w *whole) favour(weight int, productions ...string) {
	w.Weights = maps.Clone(w.Weights)
	for _, name := range productions {
		w.Weights[name] = weight
	}
}

func (w *whole) anyPalette() {
	cells := w.cellType()
	function := w.functionOver(cells)
	maybe := w.of("Maybe", function)
	holder := pick(w.generator, []*typ{maybe, w.of("Ref", function), w.of("List", function), w.of("Pair", function, cells),
		w.of("Pair", maybe, maybe), w.arrow(maybe, w.of("()")), w.of("Gen", cells)})
	if holder.name == "Gen" {
		function = w.constructors(holder)[0].fields[0]
	}
	w.palette = []*typ{cells, function, function, holder}
}

// aboutClosures has closures of one type that hold values of several.
func (w *whole) aboutClosures() {
	cells := w.cellType()
	w.palette = []*typ{cells, pick(w.generator, []*typ{w.arrow(w.of("Int"), w.of("()")), w.functionOver(cells), w.functionOver(cells)})}
	w.favour(50, "either closure")
}

// aboutCallbacks passes functions to polymorphic code, at types that fold.
func (w *whole) aboutCallbacks() {
	cells := pick(w.generator, []*typ{w.of("Knot"), w.of("Knot"), w.cellType()})
	ref := w.of("Ref", cells)
	w.palette = []*typ{cells, pick(w.generator, []*typ{w.arrow(w.of("()"), ref), w.arrow(ref, ref), w.functionOver(cells)})}
	w.hidden, w.Polymorphic, w.Narrowed, w.Mutable = cells, 20, 50, 70
	w.favour(80, "call generic")
	w.favour(25, "new function", "lambda")
}

// aboutFields keeps functions in data, whose argument has parts that are alike only at some instances.
func (w *whole) aboutFields() {
	ref := w.of("Ref", w.of("Int"))
	cells := pick(w.generator, []*typ{w.of("Pair", ref, ref), w.of("Pair", ref, ref), w.cellType()})
	if w.palette = []*typ{cells, w.of("Gen", cells)}; w.chance(60) {
		w.field = w.arrow(w.of("a"), w.of("()"))
	}
	w.hidden, w.Polymorphic, w.DefaultSharing, w.State, w.Mutable = w.of("Int"), 20, 0, 0, 25
	w.favour(80, "call generic")
	w.favour(30, "lambda", "construct", "twice")
}

func (w *whole) aboutCasts() {
	list := func(element string) *typ { return w.of("Ref", w.of("List", w.of(element))) }
	w.palette = []*typ{list("Int"), list("String"), w.of("Pair", list("Int"), list("String"))}
	w.State, w.Polymorphic, w.Statements = 0, 70, 3
	w.favour(1, "bind polymorphic")
	w.favour(40, "construct")
	w.favour(0, "match", "if", "open", "bind function", "bind", "allocate")
	w.favour(45, "cast", "assign")
	w.favour(2, "derive", "call new")
	w.opening = func(w *whole) bool { return w.bindPolymorphic() && w.chance(50) && w.derive() && w.cast() }
}

// aboutWiderArrows has data that holds a function, and is seen with several contracts.
func (w *whole) aboutWiderArrows() {
	ref := w.of("Ref", w.of("Int"))
	maybe := w.of("Maybe", w.arrow(w.of("()"), ref))
	w.palette = []*typ{maybe, maybe, pick(w.generator, []*typ{w.of("Pair", maybe, maybe), w.arrow(maybe, w.of("()"))})}
	w.State, w.Polymorphic, w.Statements = 0, 15, 3
	w.favour(60, "poke", "open", "lambda")
	w.favour(0, "match", "if", "bind polymorphic", "either closure")
	w.Mutable, w.DefaultSharing = 60, 0
	w.opening = func(w *whole) bool {
		w.binding("", maybe, "("+w.literal(maybe)+" :: "+w.spell(maybe)+")")
		return w.cast()
	}
}

func (w *whole) aboutState() {
	w.anyPalette()
	w.State, w.DefaultSharing = 100, 70
	w.opening = (*whole).start
}
