package bench

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"pawns/driver"
	"pawns/passes/sharing"
)

// Config is one way to build Pawns programs.
type Config struct {
	Name    string
	Options driver.Options
}

// NewConfig names options by their back end and by what differs from the
// defaults of pawnsc, as in "c" and "llvm:O1:boehm:no-inline".
func NewConfig(o driver.Options) Config {
	o.Backend = cmp.Or(o.Backend, driver.BackendC)
	if o.Backend == driver.BackendInterp {
		o.GC, o.CC = "", ""
	}
	parts := []string{string(o.Backend)}
	if o.Level != 2 {
		parts = append(parts, fmt.Sprint("O", o.Level))
	}
	if o.GC == driver.BoehmGC {
		parts = append(parts, string(o.GC))
	}
	if cc := strings.TrimSpace(o.CC); cc != "" {
		if filepath.Dir(cc) == "/usr/bin" {
			cc = filepath.Base(cc)
		}
		parts = append(parts, strings.Fields(cc)...)
	}
	if domain := o.Analysis.Folding().Name(); domain != (sharing.Paths{}).Name() {
		parts = append(parts, domain)
	}
	parts = append(parts, o.CFlags...)
	if len(o.Disabled) > 0 {
		parts = append(parts, "no-"+strings.Join(o.Disabled, "+"))
	}
	return Config{strings.Join(parts, ":"), o}
}

// Axes are the choices whose product is a list of configurations. An empty one varies nothing.
type Axes struct {
	Backends []driver.Backend
	Levels   []int
	GCs      []driver.GC
	CCs      []string
	// Without has groups of passes. Each is switched off in turn, after a
	// configuration in which none is.
	Without [][]string
	Domains []sharing.Domain
}

// Configs returns base with each combination of the choices.
func (a Axes) Configs(base driver.Options) []Config {
	all := []driver.Options{base}
	all = vary(all, a.Backends, func(o *driver.Options, backend driver.Backend) { o.Backend = backend })
	all = vary(all, a.Levels, func(o *driver.Options, level int) { o.Level = level })
	all = vary(all, a.GCs, func(o *driver.Options, gc driver.GC) { o.GC = gc })
	all = vary(all, a.CCs, func(o *driver.Options, cc string) { o.CC = cc })
	all = vary(all, a.Domains, func(o *driver.Options, domain sharing.Domain) { o.Analysis.Domain = domain })
	all = vary(all, append([][]string{nil}, a.Without...), func(o *driver.Options, group []string) {
		o.Disabled = slices.Concat(o.Disabled, group)
	})
	configs := make([]Config, len(all))
	for i, options := range all {
		configs[i] = NewConfig(options)
	}
	return configs
}

func vary[T any](all []driver.Options, choices []T, set func(*driver.Options, T)) (varied []driver.Options) {
	if len(choices) == 0 {
		return all
	}
	for _, options := range all {
		for _, choice := range choices {
			variant := options
			set(&variant, choice)
			varied = append(varied, variant)
		}
	}
	return varied
}
