package main

import "pawns/driver"

// gcFlag is the value of --gc.
type gcFlag driver.GC

func (g *gcFlag) String() string { return string(*g) }
func (g *gcFlag) Type() string   { return "collector" }

func (g *gcFlag) Set(name string) error {
	if gc := driver.GC(name); gc != driver.PawnsGC && gc != driver.BoehmGC {
		return noneOf("collectors", gc, driver.PawnsGC, driver.BoehmGC)
	}
	*g = gcFlag(name)
	return nil
}
