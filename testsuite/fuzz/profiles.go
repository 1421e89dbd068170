package fuzz

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"pawns/driver"
	"pawns/ir/source"
	"pawns/testsuite/internal/generate"
)

type profile struct {
	name  string
	turns int // in each round
	generate.Profile
}

func allProfiles() []profile {
	return []profile{
		{"computing", 3, generate.Computing()},
		{"whole", 3, generate.Whole()},
		{"aliasing", 2, generate.Aliasing()},
		{"pure", 2, generate.Pure(1)},
		{"views", 1, generate.TwoViews()},
		{"cycles", 1, generate.TailCycles()},
		{"chains", 1, generate.Chains()},
	}
}

// Profiles returns the names of the kinds of generated program.
func Profiles() (names []string) {
	for _, p := range allProfiles() {
		names = append(names, p.name)
	}
	return names
}

// profilesNamed returns one round, in which a profile stands once for each of its turns.
func profilesNamed(names []string) (round []profile, err error) {
	for _, name := range names {
		if !slices.Contains(Profiles(), name) {
			return nil, &driver.OptionError{Message: fmt.Sprintf("there is no profile %q: they are %s", name, strings.Join(Profiles(), ", "))}
		}
	}
	for _, p := range allProfiles() {
		if len(names) == 0 || slices.Contains(names, p.name) {
			round = append(round, slices.Repeat([]profile{p}, p.turns)...)
		}
	}
	return round, nil
}

// draft is all that a seed decides.
type draft struct {
	seed    int64
	profile string
	program generate.Program
	classic bool // write it in the classic notation, if that can say it
	verify  bool // verify after each pass, which takes too long to do every time
}

func (s *search) draw(seed int64) draft {
	p, random := s.profiles[uint64(seed)%uint64(len(s.profiles))], rand.New(rand.NewPCG(uint64(seed), 0))
	d := draft{seed: seed, profile: p.name, verify: random.IntN(4) == 0, classic: random.IntN(4) == 0 && p.name == "whole"}
	d.program = generate.Draw(p.Profile, random.Uint32)
	return d
}

// file writes the draft's program, once that is settled, in the draft's notation.
func (d draft) file(settled generate.Program) *source.File {
	if d.classic {
		if form := settled.OtherForm(1); form.Modules == nil {
			return form.Root
		}
	}
	return settled.File()
}
