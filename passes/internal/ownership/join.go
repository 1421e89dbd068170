package ownership

import (
	"slices"

	"pawns/ir/core"
	"pawns/ir/types"
)

// join gathers the paths that reach a label.
type join struct {
	firstLoss, firstMatch, firstVar int // the first ones from inside its body

	params   []*value
	losses   []*loss
	hasLoss  map[*loss]bool
	matches  []match // those that hold on every path
	arrivals []arrival
}

// arrival is a jump, with the dead cells whose variables go out of scope there.
type arrival struct {
	jump *core.Jump
	dead []match
}

func (fr *frame) join(n *core.Join) {
	j := &join{firstLoss: len(fr.losses), firstMatch: len(fr.known), firstVar: len(fr.order),
		params: make([]*value, len(n.Label.Params)), hasLoss: map[*loss]bool{}}
	fr.joins[n.Label] = j
	fr.block(n.Body)
	for _, l := range j.losses {
		//rule:skip a join forgets what its branches lost
		fr.record(l)
	}
	for i, param := range n.Label.Params {
		fr.bind(param, j.params[i])
	}
	fr.known = append(fr.known, j.matches...)
	fr.handOff(n.Label, j.arrivals)
}

func (fr *frame) jump(n *core.Jump) {
	j, live := fr.joins[n.Label], fr.live.atLabel[n.Label]
	args := make([]*value, len(n.Args))
	for i, arg := range n.Args {
		args[i] = fr.as(fr.values[arg], n.Label.Params[i].Type)
	}
	for i := range args {
		if args[i] = fr.settle(args[i], fr.obstacles(args, i, live), nil); args[i] == nil {
			continue
		}
		if j.params[i] == nil {
			j.params[i] = newValue(args[i].shape)
			fr.mergeAll(j.params[i], args[i])
		} else {
			//rule:skip a join keeps its first value
			fr.mergeAll(j.params[i], args[i])
		}
	}

	var outer, dead []match
	for _, m := range fr.known[j.firstMatch:] {
		if fr.order[m.v] < j.firstVar {
			outer = append(outer, m)
		} else if fr.hasCell(m) {
			//rule:true a jump may hand on any cell
			if fr.inUse(m, live, args) == nil {
				fr.takeCell(m, nil, moved)
				dead = append(dead, m)
			}
		}
	}
	if len(j.arrivals) > 0 {
		//rule:skip a match on one path holds after a join
		outer = slices.DeleteFunc(outer, func(m match) bool { return !slices.Contains(j.matches, m) })
	}
	j.matches, j.arrivals = outer, append(j.arrivals, arrival{n, dead})

	fr.work += len(fr.losses) - j.firstLoss
	for _, l := range fr.losses[j.firstLoss:] {
		if !j.hasLoss[l] {
			j.hasLoss[l], j.losses = true, append(j.losses, l)
		}
	}
}

// handOff gives a label a further parameter for each kind of dead cell that every jump can bring.
func (fr *frame) handOff(label *core.Label, arrivals []arrival) {
	if len(arrivals) == 0 {
		return
	}
	for _, first := range slices.Clone(arrivals[0].dead) {
		h := &Handoff{Label: label, Cells: map[*core.Jump]*core.Var{}}
		for i, a := range arrivals {
			at := slices.IndexFunc(a.dead, func(m match) bool { return m.con == first.con && types.Equal(m.v.Type, first.v.Type) })
			if at >= 0 {
				h.Cells[a.jump] = a.dead[at].v
				arrivals[i].dead = slices.Delete(a.dead, at, at+1)
			}
		}
		if len(h.Cells) == len(arrivals) {
			spare := spareLike(first)
			h.Param, fr.Handoffs = spare.v, append(fr.Handoffs, h)
			fr.bindSpare(spare)
		}
	}
}

// dropIdle keeps only the handoffs and the forgets of cells that are reused in the end.
func (fr *frame) dropIdle() {
	used := map[*core.Var]bool{}
	for _, reuse := range fr.Reuses {
		used[reuse.Cell] = true
	}
	for _, site := range fr.Calls {
		used[site.Spare] = true
	}
	for _, h := range slices.Backward(fr.Handoffs) {
		for _, cell := range h.Cells {
			used[cell] = used[cell] || used[h.Param]
		}
	}
	fr.Handoffs = slices.DeleteFunc(fr.Handoffs, func(h *Handoff) bool { return !used[h.Param] })
	for call, fields := range fr.Forgets {
		fr.Forgets[call] = slices.DeleteFunc(fields, func(field core.Forget) bool { return !used[field.X] })
	}
	if fr.spare.v != nil && used[fr.spare.v] && !fr.usesSpare {
		fr.usesSpare, fr.grew = true, true
	}
}
