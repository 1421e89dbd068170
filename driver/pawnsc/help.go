package main

import (
	"fmt"
	"strings"

	"pawns/driver/internal/suggest"
)

func helpCommand() command {
	return command{"help", "[COMMAND]", "describe a command and its flags", nil, help}
}

const examples = `
Examples:
  pawnsc run tree.pawns                     compile and run
  pawnsc -dump-after=sharing tree.pawns     show the alias set after each statement
  pawnsc --emit=c tree.pawns                show the C

Long flags also work with one dash, flags may follow files, and the file - is standard input.
`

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
	text := overview() + "\n" + examples
	if cmd.name != "" {
		text = "Usage:\n" + cmd.usage() + "\n"
	}
	_, err := fmt.Printf("%s\nFlags:\n%s", text, flagSet(cmd.flags, &invocation{}).FlagUsages())
	return err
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
