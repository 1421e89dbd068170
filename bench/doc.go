// Package bench compares Pawns programs with their twins in other languages.
// Each folder of programs/ holds main.pawns, its twin main.c, and main.out, which
// both must print. Run them with
//
//	go test ./bench -bench . -count 5
package bench
