package escape

// depths is how many distances from a variable are told apart. Depth 0 is the cell
// that it points at, depth 1 the cells that that one holds, and the last all the rest.
const depths = 4

// fate says what may become of the cells that a variable reaches. It has a byte of
// the bits below for each depth.
type fate uint32

const (
	kept     fate = 1 << iota // it may outlive every frame
	carried                   // it may go on to the next round of a loop
	updated                   // a field of it may be given a pointer
	enclosed                  // it may be somewhere in the function's result, if that is a closure
	returned                  // shifted by d: it may be at depth d of the function's result

	oneDepth   fate = 0xff
	everyDepth fate = 0x01010101 // times some bits, those bits at each depth
	lastDepth       = oneDepth << (8 * (depths - 1))

	escaping    = kept * everyDepth
	beingResult = returned | returned<<1<<8 | returned<<2<<16 | returned<<3<<24
)

func (f fate) at(depth int) fate { return f >> (8 * depth) & oneDepth }

// isInResult reports whether the bits of one depth let a cell be part of the function's result.
func (f fate) isInResult() bool { return f&^(kept|carried|updated) != 0 }

// anywhere gives the bits that any depth has.
func (f fate) anywhere() (bits fate) {
	for depth := range depths {
		bits |= f.at(depth)
	}
	return bits
}

// ofHolder is the fate of a cell from which a value with fate f is read.
func (f fate) ofHolder() fate { return f<<8 | f&lastDepth }

// ofContents is the fate of a value that is put in a new cell with fate f.
func (f fate) ofContents() fate { return f>>8 | f&lastDepth }

// ofArgument is the fate of an argument whose parameter has fate f. The call's result
// has the fate result, and what that encloses has the bits inClosure.
func (f fate) ofArgument(result, inClosure fate) fate {
	argument := f & (escaping | updated*everyDepth)
	for depth := range depths {
		if f.at(depth)&enclosed != 0 {
			argument |= inClosure << (8 * depth)
		}
		for to := range depths {
			if f.at(depth)&(returned<<to) != 0 {
				argument |= result.at(to) << (8 * depth)
			}
		}
	}
	return argument
}
