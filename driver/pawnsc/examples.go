package main

// example is a command line, less the word pawnsc, and what it is for.
type example struct{ line, purpose string }

// examplesOf returns those of a command, or for "" those of the overview.
func examplesOf(command string) []example {
	return map[string][]example{
		"": {
			{"run tree.pawns", "compile and run"},
			{"-dump-after=sharing tree.pawns", "show the alias set after each statement"},
			{"--explain-reuse tree.pawns", "show which allocations reuse a cell"},
			{"--emit=c tree.pawns", "show the C"},
		},
		"build": {
			{"build tree.pawns", "write the executable tree"},
			{"build --backend=llvm tree.pawns -o fast", "go through LLVM, and name the executable"},
			{"build --emit=header tree.pawns -o tree.h", "write the header for C that calls it"},
		},
		"run": {
			{"run tree.pawns -- one two", "pass arguments to the program"},
			{"run --backend=interp tree.pawns", "run without a C compiler"},
		},
		"check": {
			{"check tree.pawns", "report errors and warnings"},
			{"check --json --domain=types tree.pawns", "report them for a tool, under a coarser analysis"},
		},
		"fix": {
			{"fix --diff tree.pawns", "show the marks that are missing"},
			{"fix tree.pawns", "insert them"},
		},
		"fmt": {
			{"fmt tree.pawns", "print it in the standard layout"},
			{"fmt -w tree.pawns", "rewrite it"},
			{"fmt --to=paper tree.pns", "print a classic file in the paper notation"},
		},
		"explain": {
			{"explain missing-bang", "explain one code"},
			{"explain", "list the codes"},
		},
		"passes": {{"passes", "list the names that --dump-after takes"}},
		"opt": {
			{"-dump-after=flatten tree.pawns > tree.ir", "make a dump"},
			{"opt --passes=liveness tree.ir", "run one pass on it"},
		},
		"precision": {
			{"precision tree.pawns", "compare all the domains"},
			{"precision --without=all --csv tree.pawns", "show what each refinement gains, as CSV"},
		},
		"bench": {
			{"bench --list", "name the bundled programs"},
			{"bench -O0,2 --runs=3 tree.pawns", "compare two levels on each back end"},
		},
		"lsp":     {{"lsp", "what an editor runs"}},
		"version": {{"version", "show which tools a build would use"}},
		"help":    {{"help run", "the same as pawnsc run --help"}},
	}[command]
}
