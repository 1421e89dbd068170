package driver

// GC names the garbage collector that a compiled program is linked with.
type GC string

// The collectors. Generated code is the same for both.
const (
	PawnsGC GC = "pawns" // the bundled one, which the zero value means too
	BoehmGC GC = "boehm" // the Boehm-Demers-Weiser library, which must be installed
)
