// Package bench measures Pawns programs under several configurations of the
// compiler, and beside their twins in C, OCaml and Haskell. It is the library
// behind `pawnsc bench`: fill in a [Plan], and [Plan.Run] gives a [Report].
//
// Each folder of programs/ is one program of the bundled [Suite]: main.pawns, its
// twins main.c, main.ml and main.hs, and main.out, which all must print.
package bench
