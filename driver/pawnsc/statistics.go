package main

import (
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/spf13/pflag"

	"pawns/driver"
)

func statisticsFlags(set *pflag.FlagSet, in *invocation) {
	set.BoolVar(&in.options.Statistics, "stats", false, "print what each pass did on standard error")
	set.Func("pass-limit", "run only the first `N` optional passes", func(text string) error {
		limit, err := strconv.Atoi(text)
		if err != nil || limit < 0 {
			return fmt.Errorf("it must be a number of passes, 0 or more")
		}
		in.options.PassLimit = &limit
		return nil
	})
}

// printStatistics gives each pass a line, which starts with its name.
func printStatistics(w io.Writer, all []driver.Statistics) {
	for _, s := range all {
		if s.Skipped {
			fmt.Fprintf(w, "%-22s skipped\n", s.Pass)
			continue
		}
		var did []string
		for _, c := range s.Counters {
			did = append(did, fmt.Sprintf("%s %d", c.Name, c.Value))
		}
		for _, c := range s.Changes {
			did = append(did, fmt.Sprintf("%s %+d", c.Name, c.Value))
		}
		before := strconv.Itoa(s.Before.Value)
		if s.Before.Name != s.After.Name {
			before += " " + s.Before.Name
		}
		line := fmt.Sprintf("%-22s %16s -> %-18s %s", s.Pass, before, fmt.Sprint(s.After.Value, " ", s.After.Name), strings.Join(did, ", "))
		fmt.Fprintln(w, strings.TrimRight(line, " "))
	}
}

// printPassLimit says where the limit falls, which is what a bisection wants to know.
func printPassLimit(w io.Writer, limit int, optional []string) {
	switch {
	case limit >= len(optional):
		fmt.Fprintf(w, "pawnsc: --pass-limit=%d leaves all %d optional passes\n", limit, len(optional))
	case limit == 0:
		fmt.Fprintf(w, "pawnsc: --pass-limit=0 leaves none of %d optional passes\n", len(optional))
	default:
		fmt.Fprintf(w, "pawnsc: --pass-limit=%d of %d optional passes: the last to run is %s, and the next would be %s\n", limit, len(optional), optional[limit-1], optional[limit])
	}
}
