package passes

import (
	"pawns/ir/core"
	"pawns/ir/low"
	"pawns/ir/source"
	"pawns/ir/surface"
)

// These fit a pass, which takes only what it needs, to the Run of a row.

func infallible(run func(*Unit)) func(*Unit) error {
	return func(u *Unit) error {
		run(u)
		return nil
	}
}

func changeCore(pass func(*core.Program)) func(*Unit) error {
	return infallible(func(u *Unit) { pass(u.Core) })
}

func changeLow(pass func(*low.Program)) func(*Unit) error {
	return infallible(func(u *Unit) { pass(u.Low) })
}

func changeSurface(pass func(*surface.Program)) func(*Unit) error {
	return infallible(func(u *Unit) { pass(u.Surface) })
}

func checkSurface(pass func(*surface.Program, *source.Diagnostics)) func(*Unit) error {
	return infallible(func(u *Unit) { pass(u.Surface, &u.Diagnostics) })
}
