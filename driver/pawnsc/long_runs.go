package main

import (
	"errors"
	"fmt"
	"os"
	"time"

	"github.com/spf13/pflag"
)

// This file has what fuzz and reduce share.

// statusLine shows progress on a terminal, in one line that is written over and over.
type statusLine struct {
	isTerminal bool
	shownAt    time.Time // zero while the line is empty
}

func newStatusLine() *statusLine {
	return &statusLine{isTerminal: isTerminal(os.Stderr) && os.Getenv("TERM") != "dumb"}
}

const eraseLine = "\r\x1b[K"

func (s *statusLine) show(format string, args ...any) {
	if s.isTerminal && time.Since(s.shownAt) > 100*time.Millisecond {
		s.shownAt = time.Now()
		fmt.Fprint(os.Stderr, eraseLine+fmt.Sprintf(format, args...))
	}
}

func (s *statusLine) clear() {
	if !s.shownAt.IsZero() {
		s.shownAt = time.Time{}
		fmt.Fprint(os.Stderr, eraseLine)
	}
}

// say prints a line that stays, on a terminal or not.
func (s *statusLine) say(format string, args ...any) {
	s.clear()
	fmt.Fprintln(os.Stderr, "pawnsc:", fmt.Sprintf(format, args...))
}

func counted(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

// flagsOf returns the flags of some groups, for a command that takes only some of them.
func flagsOf(in *invocation, groups ...flagGroup) (flags []*pflag.Flag) {
	set := pflag.NewFlagSet("", pflag.ContinueOnError)
	set.SortFlags = false
	for _, declare := range groups {
		declare(set, in)
	}
	set.VisitAll(func(flag *pflag.Flag) { flags = append(flags, flag) })
	return flags
}

func durationFlag(set *pflag.FlagSet, duration *time.Duration, name, usage string) {
	set.Func(name, usage, func(text string) (err error) {
		if *duration, err = time.ParseDuration(text); err != nil || *duration <= 0 {
			return errors.New("it must be a time with its unit, such as 30s, 5m or 2h")
		}
		return nil
	})
}
