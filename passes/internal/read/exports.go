package read

// What a module offers to others, and what they take of it.

import (
	"fmt"
	"maps"
	"slices"

	"pawns/ir/source"
	"pawns/ir/surface"
)

// offers is what names mean across a module's boundary. Where two imports give
// one name different meanings it has both, which is an error only if it is used.
type offers map[key][]*entity

func (o offers) add(entities ...*entity) {
	for _, e := range entities {
		if !slices.Contains(o[e.key], e) {
			o[e.key] = append(o[e.key], e)
		}
	}
}

// keysOf returns all that an item of an import or export list may name.
func keysOf(item surface.Name) []key {
	return []key{{values, item.Text}, {specs, item.Text}, {typeNames, capitalised(item.Text, item.Pos)}}
}

// constructorKeys returns the names of the constructors of e, if it is a declared data type.
func constructorKeys(e *entity) (keys []key) {
	if data, ok := e.decl.(*surface.DataDecl); ok {
		for _, c := range data.Constructors {
			keys = append(keys, key{constructors, c.Name.Text})
		}
	}
	return keys
}

// addConstructors adds those constructors of a type that are among the visible entities.
func (o offers) addConstructors(of *entity, visible func(key) []*entity) {
	for _, k := range constructorKeys(of) {
		for _, c := range visible(k) {
			if c.decl == of.decl {
				o.add(c)
			}
		}
	}
}

// export works out what other modules may see. A module may pass on what it imports.
func (s *scope) export(diagnostics *source.Diagnostics) {
	if len(s.module.Exports) == 0 {
		for _, e := range s.own {
			s.exported.add(e)
		}
		maps.Copy(s.withheld, s.broken)
		return
	}
	for _, item := range s.module.Exports {
		found := false
		for _, k := range keysOf(item.Name) {
			meanings := s.meanings(k)
			if len(meanings) == 0 && s.excuses(k.name) {
				s.withheld[k.name], found = true, true
				if item.Open { // Its constructors are among the broken names.
					maps.Copy(s.withheld, s.broken)
				}
			}
			for _, e := range meanings {
				s.exported.add(e)
				if found = true; item.Open {
					s.exported.addConstructors(e, s.meanings)
				}
			}
		}
		if !found {
			diagnostics.Add(item.Name.Pos, source.Undefined, "", fmt.Sprintf("`%s` is exported but not defined", item.Name.Text))
		}
	}
}

// importFrom takes what i asks of a module, which is nil if it could not be read.
func (s *scope) importFrom(from *scope, i *surface.Import, diagnostics *source.Diagnostics) {
	s.incomplete = s.incomplete || from == nil && i.Names == nil
	if from != nil {
		from.importers = append(from.importers, s)
	}
	if from != nil && i.Names == nil {
		for k, entities := range from.exported {
			// To import what is in scope everywhere changes nothing.
			if len(entities) > 1 || entities[0] != s.predefined(k) {
				s.imported.add(entities...)
			}
		}
		maps.Copy(s.missing, from.withheld)
	}
	for _, item := range i.Names {
		if from == nil || !s.importItem(from, item) {
			s.lose(from, item)
			if from != nil && !slices.ContainsFunc(keysOf(item), func(k key) bool { return from.withheld[k.name] }) {
				from.reportNotExported(i.Module.Text, item, diagnostics)
			}
		}
	}
}

func (s *scope) importItem(from *scope, item surface.Name) (found bool) {
	for _, k := range keysOf(item) {
		for _, e := range from.exported[k] {
			s.imported.add(e)
			s.imported.addConstructors(e, func(k key) []*entity { return from.exported[k] })
			found = true
		}
	}
	return found
}

// lose notes that an item could not be imported, so that its uses get no message.
func (s *scope) lose(from *scope, item surface.Name) {
	for _, k := range keysOf(item) {
		s.missing[k.name] = true
	}
	if !isCapitalised(capitalised(item.Text, item.Pos)) {
		return
	}
	// It may be a type, which might have brought any of the module's constructors.
	if from == nil {
		s.incomplete = true
		return
	}
	maps.Copy(s.missing, from.withheld)
	for _, e := range from.declared {
		if e.space == constructors {
			s.missing[e.name] = true
		}
	}
}

func (s *scope) reportNotExported(module string, item surface.Name, diagnostics *source.Diagnostics) {
	d := diagnostics.Add(item.Pos, source.Import, "", fmt.Sprintf("module `%s` has no `%s`", module, item.Text))
	for _, k := range keysOf(item) {
		if e := s.own[k]; e != nil {
			d.Message = fmt.Sprintf("module `%s` does not export `%s`", module, item.Text)
			d.Notes = []source.Note{{Pos: e.site.Pos, Text: "it is defined here"}}
			return
		}
	}
	if len(s.exported[key{constructors, capitalised(item.Text, item.Pos)}]) > 0 {
		d.Message = fmt.Sprintf("`%s` is a constructor, and cannot be imported by itself", item.Text)
		d.Help = "import its type, which brings it along"
		return
	}
	d.Help = didYouMean(item.Text, func(yield func(string) bool) {
		for k := range s.exported {
			if k.space != constructors && !yield(k.spelling(item.Pos)) {
				return
			}
		}
	})
}
