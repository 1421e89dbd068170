package main

import (
	"fmt"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/spf13/pflag"

	"pawns/driver/internal/suggest"
)

func helpCommand() command {
	return command{"help", "[COMMAND]", "describe a command and its flags", nil, help}
}

const conventions = "Long flags also work with one dash, flags may follow files, and the file - is standard input."

func help(in *invocation) error {
	if len(in.operands) == 0 {
		return printHelp(bareCommand())
	}
	cmd, ok := findCommand(in.operands[0])
	if !ok {
		return usagef("there is no command %q%s", in.operands[0], suggest.Hint(in.operands[0], commandNames()))
	}
	return printHelp(cmd)
}

func printHelp(cmd command) error {
	usage := "Usage:\n" + cmd.usage()
	if cmd.name == "" {
		usage = overview()
	}
	var text strings.Builder
	table := tabwriter.NewWriter(&text, 0, 0, 3, ' ', 0)
	fmt.Fprintf(table, "%s\n\nExamples:\n", usage)
	for _, e := range examplesOf(cmd.name) {
		fmt.Fprintf(table, "  pawnsc %s\t%s\n", e.line, e.purpose)
	}
	fmt.Fprint(table, "\nFlags:\n")
	flagSet(cmd.flags, &invocation{}).VisitAll(func(flag *pflag.Flag) { fmt.Fprintln(table, flagUsage(flag)) })
	if cmd.name == "" {
		fmt.Fprintf(table, "\n%s\n", conventions)
	}
	table.Flush()
	_, err := fmt.Print(text.String())
	return err
}

// flagUsage returns a flag as it is written, a tab, and its meaning.
func flagUsage(flag *pflag.Flag) string {
	value, meaning := pflag.UnquoteUsage(flag)
	written := "      --" + flag.Name
	if flag.Shorthand != "" {
		written = "  -" + flag.Shorthand + ", --" + flag.Name
	}
	switch {
	case flag.Value.Type() == "bool":
	case flag.NoOptDefVal != "":
		written += "[=" + value + "]"
	default:
		written += "=" + value
	}
	if !slices.Contains([]string{"", "0", "false", "[]"}, flag.DefValue) {
		meaning += " (default " + flag.DefValue + ")"
	}
	return written + "\t" + meaning
}

func overview() string {
	lines := []string{"Usage:", command{name: "[flags]", operands: "FILE...", summary: "build; with a -dump flag and no -o, dump and stop"}.usage()}
	for _, cmd := range commands() {
		lines = append(lines, cmd.usage())
	}
	return strings.Join(lines, "\n")
}

func (c command) usage() string {
	return fmt.Sprintf("  pawnsc %-24s %s", c.name+" "+c.operands, c.summary)
}

// example is a command line, less the word pawnsc, and what it is for.
type example struct{ line, purpose string }

// examplesOf returns those of a command, or for "" those of the overview.
func examplesOf(command string) []example {
	return map[string][]example{
		"": {
			{"run tree.pawns", "compile and run"},
			{"-dump-after=sharing tree.pawns", "show what each statement shares, writes and must mark"},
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
		"why": {{"why tree.pawns:13 slot", "show the statements that make slot need its mark on line 13"}},
		"profile": {
			{"profile tree.pawns", "run it, and report time and allocation by function and line"},
			{"profile tree.pawns -o tree.pprof", "also write a file for go tool pprof"},
			{"profile --backend=c,llvm tree.pawns", "list the functions where two configurations differ most"},
		},
		"fuzz": {
			{"fuzz --programs=1000", "test the compiler on generated programs"},
			{"fuzz --time=5m --backend=llvm --seed=7", "test one back end for five minutes, repeatably"},
		},
		"reduce": {{"reduce big.pawns -- sh still-fails.sh", "print a small program on which the command still succeeds"}},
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
