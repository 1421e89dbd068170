package low

import "slices"

// Language is Low without some of its forms.
type Language struct {
	Name    string
	Without []Op
	NoText  bool // no operand is a Text
}

// Full is all of Low.
func Full() Language { return Language{Name: "Low"} }

// Static has given every constant its place in memory.
func Static() Language {
	l := Full().minus("Static", Constant)
	l.NoText = true
	return l
}

// Guarded spells out the collector's barrier.
func Guarded() Language { return Static().minus("Guarded", Update) }

// Machine spells out allocation too. It is what an emitter takes.
func Machine() Language { return Guarded().minus("Machine", New, NewLeaf) }

// LanguageNamed returns one of the four languages above, and whether there is one.
func LanguageNamed(name string) (Language, bool) {
	for _, l := range []Language{Full(), Static(), Guarded(), Machine()} {
		if l.Name == name {
			return l, true
		}
	}
	return Language{}, false
}

func (l Language) minus(name string, ops ...Op) Language {
	return Language{name, slices.Concat(l.Without, ops), l.NoText}
}
