package sharing

import (
	"cmp"
	"slices"
)

// Config chooses how precise the analysis is. The zero value defines the language.
type Config struct {
	Domain  Domain       // nil for Paths
	Without []Refinement // those to turn off
	Engine  Engine       // nil for the one that defines the language
	// MaxComponents is the most that Domain may give one type; 0 for DefaultMaxComponents.
	// A coarser domain folds a larger type: see [TooLarge].
	MaxComponents int
	// AnalysePure has the default engine also analyse the functions in which it can find nothing.
	// That changes no verdict, unless one of them is past a limit.
	AnalysePure bool
}

// DefaultMaxComponents keeps alias sets, which are quadratic in the components, small.
const DefaultMaxComponents = 300

// ComponentLimit returns MaxComponents, or its default.
func (c Config) ComponentLimit() int { return cmp.Or(c.MaxComponents, DefaultMaxComponents) }

// Folding returns Domain, or its default.
func (c Config) Folding() Domain { return cmp.Or[Domain](c.Domain, Paths{}) }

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
