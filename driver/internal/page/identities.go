package page

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"pawns/ir/core"
	"pawns/ir/low"
	"pawns/ir/source"
	"pawns/ir/surface"
	"pawns/passes"
)

// identities follows variables from pass to pass. A function's home stands for the
// definition in the source that it comes from. A named variable's identity is
// "HOME NAME", by where it was written, so it survives copying and inlining.
type identities struct {
	definitions map[*source.File][]definition // in order
	homes       map[string]string             // by the name of a function, in any pass
	globals     map[string]bool               // the names of the source's functions
	temporaries map[*core.Var]string
	defined     int
}

type definition struct {
	start, end int
	name, home string
}

func newIdentities() *identities {
	return &identities{definitions: map[*source.File][]definition{}, homes: map[string]string{}, globals: map[string]bool{}, temporaries: map[*core.Var]string{}}
}

func surfaceFuncs(unit *passes.Unit) (all []*surface.Func) {
	for _, m := range unit.Surface.Modules {
		all = append(all, m.Funcs...)
	}
	return all
}

// find returns the home of the definition around pos, or "" and where one would go.
func (ids *identities) find(pos source.Pos) (home string, at int) {
	list := ids.definitions[pos.File]
	at, _ = slices.BinarySearchFunc(list, pos.Offset+1, func(d definition, offset int) int { return d.start - offset })
	if at > 0 && pos.Offset <= list[at-1].end {
		home = list[at-1].home
	}
	return home, at
}

func (ids *identities) define(f *surface.Func) string {
	home, at := ids.find(f.Pos)
	if home == "" {
		ids.defined++
		home = fmt.Sprint(ids.defined)
		ids.definitions[f.Pos.File] = slices.Insert(ids.definitions[f.Pos.File], at, definition{f.Pos.Offset, max(f.Pos.Offset, f.End-1), f.Name.Text, home})
	}
	ids.homes[f.Name.Text], ids.globals[f.Name.Text] = home, true
	return home
}

// functions returns an empty section for each function of the unit, by the word that names it in a dump.
func (ids *identities) functions(unit *passes.Unit, family passes.Family) map[string]section {
	all := map[string]section{}
	switch family {
	case passes.Surface:
		for _, f := range surfaceFuncs(unit) {
			home := ids.define(f)
			// Until names are resolved, the user's function and a bundled one may have one name.
			if _, taken := all[f.Name.Text]; !taken || !f.Pos.IsBundled() {
				all[f.Name.Text] = section{Function: f.Name.Text, Home: home}
			}
		}
	case passes.Core:
		for _, f := range unit.Core.Funcs {
			all[f.Name] = ids.coreSection(f)
		}
	case passes.Low, passes.Target:
		all = ids.lowSections(unit, family == passes.Target)
	}
	return all
}

func (ids *identities) definedIn(file *source.File) map[string]section {
	all := map[string]section{}
	for _, d := range ids.definitions[file] {
		all[d.name] = section{Function: d.name, Home: d.home}
	}
	return all
}

func (ids *identities) coreSection(f *core.Func) section {
	home, _ := ids.find(f.Pos)
	home = cmp.Or(home, f.Name)
	ids.homes[f.Name] = home
	s := section{Function: f.Name, Home: home, Variables: map[string][]string{}}
	var unnamed []*core.Var
	names := core.Names(f)
	for v, name := range names {
		if v.Name == "" {
			unnamed = append(unnamed, v)
		} else {
			s.Variables[name] = []string{ids.named(v, home)}
		}
	}
	// A temporary is itself, under whatever number a pass prints it.
	slices.SortFunc(unnamed, func(a, b *core.Var) int { return a.ID - b.ID })
	for _, v := range unnamed {
		if ids.temporaries[v] == "" {
			ids.temporaries[v] = fmt.Sprint("t", len(ids.temporaries))
		}
		s.Variables[names[v]] = []string{ids.temporaries[v]}
	}
	return s
}

func (ids *identities) named(v *core.Var, otherwise string) string {
	home, _ := ids.find(v.Pos)
	return cmp.Or(home, otherwise) + " " + v.Name
}

// lowSections takes identities from the last Core, since a variable of Low has a name and no position.
func (ids *identities) lowSections(unit *passes.Unit, linked bool) map[string]section {
	closed := map[string]section{}
	for _, f := range unit.Core.Funcs {
		s := section{Home: ids.homes[f.Name], Variables: map[string][]string{}}
		for v := range core.Names(f) {
			if id := ids.named(v, s.Home); v.Name != "" && !slices.Contains(s.Variables[v.Name], id) {
				s.Variables[v.Name] = append(s.Variables[v.Name], id)
				slices.Sort(s.Variables[v.Name])
			}
		}
		closed[f.Name] = s
	}
	all := map[string]section{}
	for _, f := range unit.Low.Funcs {
		s, known := closed[f.Name]
		if at := strings.LastIndexByte(f.Name, '$'); !known && at > 0 {
			s = closed[f.Name[:at]] // It was split from that function.
		}
		s.Function, s.Home = f.Name, cmp.Or(s.Home, f.Name)
		if linked {
			all[low.Symbol{Space: low.FuncSpace, Name: f.Name}.LinkName()] = s
		} else {
			all[f.Name] = s
		}
	}
	return all
}
