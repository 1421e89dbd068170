package lower

import (
	"slices"

	"pawns/ir/low"
)

// crowd is the most words that are written for a safepoint behind a branch. More are
// written before the branch, once for all that follow, which keeps the code linear.
const crowd = 12

// SaveRoots keeps each pointer that is live at a safepoint on the root stack, and no dead
// one. The collector then reads that alone, and nothing that a C compiler leaves in a
// register or a frame keeps a cell alive. Cells never move, so nothing is read back.
//
//	                              grow 1; hold 1, r
//	a = call f, l                 a = call f, l
//	b = call f, r       =>        hold 1, a; b = call f, r
//	store a, 0, b; return a       store a, 0, b; grow -1; return a
//
// Hand-written C that handles heap values has pointers in frames of its own, so there the
// collector reads the machine's stack, and the pass leaves the program alone.
func SaveRoots(p *low.Program) {
	if p.HandWrittenC || p.Rooted {
		return
	}
	p.Rooted = true
	safepoints := low.FindSafepoints(p)
	for _, f := range low.Each(p.Funcs) {
		if live := safepoints.LiveIn(f); len(live.During) > 0 {
			s := &saver{writer: writer{f: f}, live: live, atExit: map[*low.Block]rootFrame{}}
			s.function()
		}
	}
}

// rootFrame has what is known of each word of a function's part of the root stack, above its
// cells: a variable, Int 0, or nil for anything. A word never changes while its variable is live.
type rootFrame []low.Value

type saver struct {
	writer
	live      low.LiveRoots
	cells     map[*low.Instr]int // where in the frame each cell on the stack starts
	cellWords int
	frame     rootFrame // at the end of the block being written
	atExit    map[*low.Block]rootFrame
}

func (s *saver) function() {
	places, sources := s.f.Places(), s.f.Predecessors()
	for _, b := range s.f.Blocks {
		instrs := b.Instrs
		if b == s.f.Blocks[0] {
			s.enter(b)
		} else {
			s.block, b.Instrs, s.frame = b, nil, s.onEntry(places[b], sources[b])
		}
		for _, instr := range instrs {
			s.instr(instr)
		}
		s.exit(b)
	}
	for _, b := range s.f.Blocks {
		s.levelEdges(b, places)
	}
	s.f.Blocks = s.f.Reachable()
}

// enter makes room for the cells on the stack. They move to the root stack, where the collector reads them.
func (s *saver) enter(first *low.Block) {
	s.cells = map[*low.Instr]int{}
	for _, b := range s.f.Blocks {
		for _, instr := range b.Instrs {
			if instr.Op == low.Stack {
				s.cells[instr], s.cellWords = s.cellWords, s.cellWords+int(instr.Args[0].(low.Int))
			}
		}
	}
	s.block, first.Instrs, s.pos = first, nil, s.f.Pos
	s.grow(s.cellWords)
	for word := range s.cellWords {
		s.do(low.Hold, low.Int(s.cellWords-word), low.Int(0))
	}
}

// onEntry is the frame that a block's dominator left, less the zeros that some way in may have lost.
func (s *saver) onEntry(place *low.Place, sources []*low.Block) rootFrame {
	frame := slices.Clone(s.atExit[place.Dominator])
	for i, word := range frame {
		lost := func(source *low.Block) bool { return i >= len(s.atExit[source]) || s.atExit[source][i] != word }
		if word == low.Int(0) && slices.ContainsFunc(sources, lost) {
			frame[i] = nil
		}
	}
	return frame
}

func (s *saver) instr(instr *low.Instr) {
	s.pos = instr.Pos
	if roots, collects := s.live.During[instr]; collects {
		s.become(s.frame.holding(roots))
	} else if instr.Op == low.Stack {
		instr.Op, instr.Args[0] = low.RootCell, low.Int(len(s.frame)+s.cellWords-s.cells[instr])
	}
	s.keep(instr)
}

func (s *saver) exit(b *low.Block) {
	s.pos = b.Exit.Pos
	switch b.Exit.Kind {
	case low.Return, low.TailCall:
		s.grow(-len(s.frame) - s.cellWords)
	case low.Branch, low.Switch:
		if next := s.frame.holding(s.live.AtEnd[b]); len(s.frame.changes(next)) > crowd {
			s.become(next)
		}
	}
	s.atExit[b] = s.frame
}

// levelEdges gives the root stack, on each way out of b, the height that the target expects.
func (s *saver) levelEdges(b *low.Block, places map[*low.Block]*low.Place) {
	s.pos = b.Exit.Pos
	for i, target := range b.Exit.Targets {
		words := len(s.atExit[places[target].Dominator]) - len(s.atExit[b])
		if s.block = b; words != 0 && b.Exit.Kind != low.Jump {
			s.block = s.f.NewBlock()
			s.jump(target)
			b.Exit.Targets[i] = s.block
		}
		s.grow(words)
	}
}

func (s *saver) grow(words int) {
	if words != 0 {
		s.do(low.Grow, low.Int(words))
	}
}

func (s *saver) become(next rootFrame) {
	height, changes := len(s.frame), s.frame.changes(next)
	s.frame = append(next, s.frame[min(height, len(next)):]...)
	//rule:skip a dead root is not dropped
	s.frame = s.frame[:len(next)]
	s.grow(len(s.frame) - height)
	for _, i := range changes {
		s.do(low.Hold, low.Int(len(s.frame)-i), next[i])
	}
}

// holding returns the frame that has just the roots, with those that f has where they are.
func (f rootFrame) holding(roots []*low.Var) rootFrame {
	missing := make(map[low.Value]bool, len(roots))
	for _, root := range roots {
		missing[root] = true
	}
	next := slices.Repeat(rootFrame{low.Int(0)}, len(f)+len(roots))
	for i, word := range f {
		if missing[word] {
			next[i], missing[word] = word, false
		}
	}
	free := 0
	for _, root := range roots {
		if missing[root] {
			free += slices.Index(next[free:], low.Value(low.Int(0)))
			next[free] = root
		}
	}
	for len(next) > 0 && next[len(next)-1] == low.Int(0) {
		next = next[:len(next)-1]
	}
	return next
}

// changes lists the words that must be written to make f into next.
func (f rootFrame) changes(next rootFrame) (words []int) {
	for i, word := range next {
		_, saves := word.(*low.Var)
		//rule:false a dead root is not cleared
		clears := word == low.Int(0)
		if (saves || clears) && (i >= len(f) || f[i] != word) {
			words = append(words, i)
		}
	}
	return words
}
