package sharing

// Config chooses how precise the analysis is. The zero value defines the language.
type Config struct {
	Domain  Domain       // nil for Paths
	Without []Refinement // those to turn off
}

// Refinement is a rule that makes the analysis more precise, and that it is sound without.
type Refinement string

// The refinements, named as --disable-refinement names them.
const (
	StrongUpdate Refinement = "strong-update" // := through a local ref forgets what the ref reached
	Narrowing    Refinement = "narrowing"     // a case branch forgets the components that its constructor lacks
	SelfAliases  Refinement = "self-aliases"  // a component that has no cells yet aliases nothing
	Liveness     Refinement = "liveness"      // a dead variable needs no mark
)

// Refinements lists them all.
func Refinements() []Refinement { return []Refinement{StrongUpdate, Narrowing, SelfAliases, Liveness} }

// Domains lists the bundled domains, from coarse to fine.
func Domains() []Domain { return []Domain{Types{}, Paths{}} }
