package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/spf13/pflag"

	"pawns/driver/internal/suggest"
	"pawns/ir/source"
	"pawns/ir/source/typography"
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
			return cmd, nil, usagef("%q is neither a command nor a file%s", operands[0], cmp.Or(suggest.Hint(operands[0], commandNames()), fileHint(operands[0])))
		}
	}
	in := &invocation{operands: operands, programArgs: rest}
	if !slices.Contains([]string{"run", "profile", "reduce"}, cmd.name) {
		in.operands, in.programArgs = append(operands, rest...), nil
	}
	set := flagSet(cmd.flags, in)
	if err := set.Parse(flags); err != nil {
		if absent, ok := errors.AsType[*pflag.NotExistError](err); ok {
			err = misplacedFlag(absent.GetSpecifiedName(), cmd)
		}
		return cmd, nil, usagef("%v; see `%s`", err, strings.TrimSpace("pawnsc help "+cmd.name))
	}
	if err := checkLevel(in.options.Level); err != nil {
		return cmd, nil, err
	}
	if err := in.checkDumpFlags(set); err != nil {
		return cmd, nil, err
	}
	in.options.CFlags = strings.Fields(in.cflags)
	if slices.Contains(in.options.CFlags, "-g") && !set.Changed("optimise") && in.options.Level > 1 {
		in.options.Level = 1
		if !in.help {
			fmt.Fprintln(os.Stderr, "pawnsc: with --cflags=-g the level is -O1, so that a debugger sees every function; -O2 keeps the usual level")
		}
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
		if first, _ := utf8.DecodeRuneInString(arg); strings.ContainsRune("–—−‐‑", first) && !isRegular(arg) {
			return nil, nil, nil, usagef("%s starts with %s; a flag starts with `-`", arg, typography.Name(first))
		}
		if arg == stdinOperand || !strings.HasPrefix(arg, "-") {
			operands = append(operands, arg)
			continue
		}
		name, _, hasValue := strings.Cut(strings.TrimLeft(arg, "-"), "=")
		flag := known.Lookup(name)
		if flag != nil {
			arg = "--" + strings.TrimLeft(arg, "-")
		} else if short := known.ShorthandLookup(arg[1:2]); short != nil && !isSlip(arg, known) {
			flag, hasValue = short, len(arg) > 2
		} else {
			return nil, nil, nil, unknownFlag(arg, name, known)
		}
		flags = append(flags, arg)
		if !hasValue && flag.NoOptDefVal == "" && i+1 < len(args) {
			i++
			flags = append(flags, args[i])
		}
	}
	return flags, operands, nil, nil
}

// isSlip reports whether arg, which could be a short flag and its value, is more likely
// a file or a long flag: -optimize must not write to ptimize.
func isSlip(arg string, known *pflag.FlagSet) bool {
	name, _, _ := strings.Cut(arg[1:], "=")
	near := source.Nearest(name, slices.Values(flagNames(known, "")))
	return len(name) > 3 && (near != "" && near != name[1:] || isRegular(arg))
}

func flagNames(set *pflag.FlagSet, prefix string) (names []string) {
	set.VisitAll(func(flag *pflag.Flag) { names = append(names, prefix+flag.Name) })
	return names
}

func unknownFlag(arg, name string, known *pflag.FlagSet) error {
	if isRegular(arg) {
		return usagef("there is no flag %s; for the file of that name, write ./%[1]s", arg)
	}
	return usagef("there is no flag --%s%s", name, suggest.Hint("--"+name, flagNames(known, "--")))
}

// misplacedFlag says which commands have a flag that cmd lacks.
func misplacedFlag(name string, cmd command) error {
	var owners []string
	for _, other := range commands() {
		if set := flagSet(other.flags, &invocation{}); set.Lookup(name) != nil || len(name) == 1 && set.ShorthandLookup(name) != nil {
			owners = append(owners, other.name)
		}
	}
	written := strings.Repeat("-", min(len(name), 2)) + name
	if owners == nil {
		return fmt.Errorf("there is no flag %s", written)
	}
	return fmt.Errorf("%s is a flag of %s, but not of %s", written, strings.Join(owners, ", "), cmp.Or(cmd.name, "build"))
}
