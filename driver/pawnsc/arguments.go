package main

import (
	"os"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"pawns/driver/internal/suggest"
)

// parseCommandLine finds the command, which is the first operand, and reads its flags.
func parseCommandLine(args []string) (command, *invocation, error) {
	cmd := bareCommand()
	flags, operands, rest, err := splitArguments(args, everyFlag())
	if err != nil {
		return cmd, nil, err
	}
	if len(operands) > 0 {
		if named, ok := findCommand(operands[0]); ok {
			cmd, operands = named, operands[1:]
		} else if _, err := os.Stat(operands[0]); err != nil && operands[0] != stdinOperand && !strings.ContainsAny(operands[0], "./") {
			return cmd, nil, usagef("%q is neither a command nor a file%s", operands[0], suggest.Hint(operands[0], commandNames()))
		}
	}
	in := &invocation{operands: operands, programArgs: rest}
	if cmd.name != "run" {
		in.operands, in.programArgs = append(operands, rest...), nil
	}
	set := flagSet(cmd.flags, in)
	if err := set.Parse(flags); err != nil {
		return cmd, nil, usagef("%v; see `%s`", err, strings.TrimSpace("pawnsc help "+cmd.name))
	}
	if err := checkLevel(in.options.Level); err != nil {
		return cmd, nil, err
	}
	if err := in.checkDumpFlags(set); err != nil {
		return cmd, nil, err
	}
	in.options.CFlags = strings.Fields(in.cflags)
	if slices.Contains(in.options.CFlags, "-g") && !set.Changed("optimise") {
		in.options.Level = 1 // A debugger could not show the functions that -O2 inlines.
	}
	in.options.Dumps, in.options.CCOutput = os.Stdout, os.Stderr
	return cmd, in, nil
}

func checkLevel(level int) error {
	if level < 0 || level > 2 {
		return usagef("there is no -O%d: use -O0, -O1 or -O2", level)
	}
	return nil
}

// everyFlag has the flags of all the commands, since one may stand before its command.
func everyFlag() *pflag.FlagSet {
	all := flagSet(bareCommand().flags, &invocation{})
	for _, cmd := range commands() {
		all.AddFlagSet(flagSet(cmd.flags, &invocation{}))
	}
	return all
}

// splitArguments sorts args into flags with their values, operands, and what follows --.
// It gives each long flag two dashes, or pflag would read a cluster of short ones.
func splitArguments(args []string, known *pflag.FlagSet) (flags, operands, rest []string, err error) {
	for i := 0; i < len(args); i++ {
		arg := args[i]
		if arg == "--" {
			return flags, operands, args[i+1:], nil
		}
		if arg == stdinOperand || !strings.HasPrefix(arg, "-") {
			operands = append(operands, arg)
			continue
		}
		name, _, hasValue := strings.Cut(strings.TrimLeft(arg, "-"), "=")
		flag := known.Lookup(name)
		if flag != nil {
			arg = "--" + strings.TrimLeft(arg, "-")
		} else if short := known.ShorthandLookup(arg[1:2]); short != nil {
			flag, hasValue = short, len(arg) > 2
		} else {
			return nil, nil, nil, unknownFlag(name, known)
		}
		flags = append(flags, arg)
		if !hasValue && flag.NoOptDefVal == "" && i+1 < len(args) {
			i++
			flags = append(flags, args[i])
		}
	}
	return flags, operands, nil, nil
}

func unknownFlag(name string, known *pflag.FlagSet) error {
	var names []string
	known.VisitAll(func(flag *pflag.Flag) { names = append(names, "--"+flag.Name) })
	return usagef("there is no flag --%s%s", name, suggest.Hint("--"+name, names))
}
