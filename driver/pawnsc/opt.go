package main

import (
	"github.com/spf13/pflag"

	"pawns/driver"
	"pawns/ir/limits"
)

func optCommand() command {
	return command{"opt", "--passes=a,b FILE", "run chosen passes on a dump of Core or Low", []flagGroup{optFlags, checkFlags}, opt}
}

func optFlags(set *pflag.FlagSet, in *invocation) {
	set.StringSliceVar(&in.passes, "passes", nil, "run these `PASSES` in order; a..b is that part of the pipeline")
	set.StringVarP(&in.output, "output", "o", "", "write to `FILE`")
}

func opt(in *invocation) error {
	if len(in.operands) == 0 {
		return usagef("no dump given; see `pawnsc help opt`")
	}
	in.largestInput = limits.DumpBytes
	dump, err := in.program()
	if err != nil {
		return err
	}
	text, result, err := driver.New(in.options).Opt(dump, in.passes)
	err = in.report(result, err)
	if in.shown = nil; err != nil { // The advice that would follow is about source.
		return err
	}
	return in.write(result, []byte(text), 0o666)
}
