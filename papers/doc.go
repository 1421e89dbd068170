// Package papers tests the claims of Lee Naish's three papers on Pawns against
// pawnsc. It has no code of its own: README.md says what is here, and
// `go run ./papers/regenerate` rewrites the tables.
package papers
