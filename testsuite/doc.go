// Package testsuite tests pawnsc from the outside. docs/testing.md says how.
//
//	examples/     programs to read first, with their output
//	run/          programs with their output (NAME.out) and input (NAME.in)
//	heap/         programs that test the collector; those in space/ must let go of dead values
//	check/        programs whose comments say what the checker must report
//	check/found/  those of them that the generator found
//	check/holes/  those that misbehave if they are run all the same
//	check/safe/   those that a coarser rule would reject
//	sets/         programs whose comments give their alias sets
//	domains/      programs whose comments say which domains and switches reject each function
//	diagnostics/  programs with the full text of their diagnostics
//	dumps/        the dumps of one program after chosen passes; in source/, programs with their source view
//	passes/       for each pass from Core on, an input and what the pass makes of it
//	format/       frozen dumps of each version of the IR format, which must always run
//	layout/       untidy and classic programs, with what fmt makes of them
//	scripts/      sessions on the command line, for testscript
//	manual/       the test of every command and program in the README and docs
//	structure/    tests of the source tree itself, and the listing of the exported API
//	editor/       the language server, over its standard streams and from Neovim
//	limits.txtar  programs that can be made at any size, within the limits and past them
//	fuzz/         the search behind pawnsc fuzz
//	internal/     the program generator, the judge of its programs, and the means to weaken an analysis
//
// In a program, a comment `ERROR code` or `WARNING code` expects that diagnostic
// on its line, and `ERROR-IN function code` anywhere in that function; `a|b`
// accepts either code. `EXIT n` gives the exit status. On comment lines of their
// own, `FAILURE text` is part of the one line on standard error, `ENV NAME=16m`
// sets a limit, `STRESS n` is the interval of PAWNS_GC_STRESS, if 1 is too slow,
// and `ROUTE llvm-O0-pawns` names a route that the program always takes.
// The expectations are model-labelled.
// `go test ./testsuite -update` rewrites the .golden files.
package testsuite
