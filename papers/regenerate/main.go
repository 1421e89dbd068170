// Regenerate runs every experiment under papers/ and rewrites the results in its
// READMEs. papers/README.md says how a page names an experiment.
//
//	go run ./papers/regenerate [-runs N] [FOLDER]
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/signal"
)

func main() {
	runs := flag.Int("runs", 3, "timed runs of each program; 0 leaves the timed table as it is")
	flag.Usage = func() {
		fmt.Fprintln(os.Stderr, "usage: go run ./papers/regenerate [-runs N] [FOLDER, by default papers]")
		flag.PrintDefaults()
	}
	flag.Parse()
	if *runs < 0 || flag.NArg() > 1 {
		flag.Usage()
		os.Exit(2)
	}
	l := lab{folder: "papers", timedRuns: *runs, native: true}
	if flag.NArg() == 1 {
		l.folder = flag.Arg(0)
	}
	l.progress = func(step string) { fmt.Fprintln(os.Stderr, step) }
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	if err := rewrite(ctx, l); err != nil {
		fmt.Fprintln(os.Stderr, "regenerate:", err)
		os.Exit(1)
	}
}

// rewrite replaces no page until every experiment has run, and each page in one step.
func rewrite(ctx context.Context, l lab) error {
	pages, err := l.pages(ctx)
	if err != nil {
		return err
	}
	for _, p := range pages {
		if p.fresh != p.old {
			l.progress("writing " + p.path)
			err = errors.Join(err, replace(p.path, p.fresh))
		}
	}
	return err
}

func replace(path, text string) error {
	draft := path + ".draft"
	defer os.Remove(draft)
	if err := os.WriteFile(draft, []byte(text), 0o666); err != nil {
		return err
	}
	return os.Rename(draft, path)
}
