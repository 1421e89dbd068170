package low

import "slices"

// roots follows f's part of the root stack, and checks that the collector will find in it
// each variable that is live at a safepoint.
func (v *verifier) roots(f *Func, safepoints Safepoints) {
	live := safepoints.LiveIn(f)
	onEntry := map[*Block][]Value{f.Blocks[0]: nil} // what each word is sure to hold, or nil
	for _, b := range f.Blocks {
		frame := slices.Clone(onEntry[b])
		for _, instr := range b.Instrs {
			v.pos = instr.Pos
			if frame = v.rootInstr(instr, frame); v.fault != nil {
				return
			}
			v.require(instr.Op != Stack || len(live.During) == 0, "the collector cannot see a cell on the stack: use rootcell")
			v.wantHeld(live.During[instr], frame)
		}
		v.pos = b.Exit.Pos
		v.require(len(frame) == 0 || b.Exit.Kind != Return && b.Exit.Kind != TailCall, "the function leaves words on the root stack")
		for _, target := range b.Exit.Targets {
			other, seen := onEntry[target]
			if !seen {
				onEntry[target] = slices.Clone(frame)
				continue
			}
			to := v.places[target].Index
			if !v.require(len(other) == len(frame), "the root stack has two heights at b%d", to) {
				return
			}
			for i, held := range other {
				if held == frame[i] {
					continue
				}
				// The body of a loop has been checked, on the word of its first round.
				root, _ := held.(*Var)
				v.require(to > v.places[b].Index || !slices.Contains(live.AtEnd[b], root), "the loop at b%d takes %s off the root stack", to, held)
				other[i] = nil
			}
		}
	}
}

// rootInstr returns the frame as instr leaves it.
func (v *verifier) rootInstr(instr *Instr, frame []Value) []Value {
	if instr.Op != Grow && instr.Op != Hold && instr.Op != RootCell {
		return frame
	}
	words := int(instr.Args[0].(Int))
	if instr.Op == Grow && words > 0 {
		return append(frame, make([]Value, words)...)
	}
	if instr.Op == Grow {
		words = -words
	}
	switch at := len(frame) - words; {
	case !v.require(at >= 0, "%s goes below the function's part of the root stack", instr):
	case instr.Op == Grow:
		return frame[:at]
	case instr.Op == Hold:
		frame[at] = instr.Args[1]
	}
	return frame
}

func (v *verifier) wantHeld(roots []*Var, frame []Value) {
	if len(roots) == 0 {
		return
	}
	held := make(map[Value]bool, len(frame))
	for _, value := range frame {
		held[value] = true
	}
	for _, root := range roots {
		v.require(held[root], "%s is live while the collector may run, and is not on the root stack", root)
	}
}
