package sharing

import "slices"

// Config chooses how precise the analysis is. The zero value defines the language.
type Config struct {
	Domain  Domain       // nil for Paths
	Without []Refinement // those to turn off
}

// Uses reports whether a refinement is on.
func (c Config) Uses(r Refinement) bool { return !slices.Contains(c.Without, r) }

// Refinement is a rule that makes the analysis more precise, and that it can do without.
type Refinement string

// The refinements, named as --disable-refinement names them.
const (
	StrongUpdate Refinement = "strong-update" // := through a local ref forgets what the ref reached
	Narrowing    Refinement = "narrowing"     // a case branch forgets the components that its constructor lacks
	SelfAliases  Refinement = "self-aliases"  // a component with no cells is not paired even with itself, so a copy shares nothing there
	Liveness     Refinement = "liveness"      // a dead variable needs no mark
)

// Refinements lists them all.
func Refinements() []Refinement { return []Refinement{StrongUpdate, Narrowing, SelfAliases, Liveness} }

// Domains lists the bundled domains, from coarse to fine.
func Domains() []Domain { return []Domain{Types{}, Folded{}, Paths{}, Unfolded{}} }
