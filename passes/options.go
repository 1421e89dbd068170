package passes

// Options are the choices that passes read.
type Options struct {
	// ForcedNotation says that the root file's Notation stands, and is not to be
	// recognised from its content.
	ForcedNotation bool
}
