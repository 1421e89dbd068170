package source

// Error is a fault in a piece of IR, found by a reader or a verifier.
type Error struct {
	Pos     Pos // may be the zero Pos
	Code    Code
	Message string
}

func (e *Error) Error() string {
	if !e.Pos.IsValid() {
		return e.Message
	}
	return e.Pos.String() + ": " + e.Message
}
