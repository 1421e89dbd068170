package parsing

// Extent is the bytes of a token or comment, from Start up to End.
type Extent struct{ Start, End int }
