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
