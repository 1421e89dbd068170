// Package limits holds the bounds on what pawnsc accepts. Input past one of them
// gets a `limit` error. docs/limits.md states them, and a test keeps the two in step.
package limits

// The bounds on a file.
const (
	FileBytes    = 16 << 20  // of source
	Declarations = 200_000   // in one file
	DumpBytes    = 256 << 20 // of IR
	DumpDepth    = 10_000    // blocks, types and patterns inside each other in a file of IR
)

// The bounds on one declaration. They keep a tree within what every pass can recurse over.
const (
	Tokens   = 1_000_000
	Nesting  = 20_000    // brackets, blocks and prefix operators inside each other
	Links    = 200_000   // operators, list elements and `else if` arms
	Name     = 1_000     // bytes of one name
	Width    = 5_000     // fields of a constructor, or parameters of a type
	Carried  = 2_000_000 // variables that outlive a case or an if, each counted for every one
	Captures = 100_000   // variables that lambdas capture, each counted for every one
)

// The bounds on types and renamings, which a few lines can make grow exponentially.
const (
	TypeSize   = 20_000     // nodes of one inferred type
	SmallType  = 100        // nodes of a type that count towards neither total below
	TypeWork   = 10_000_000 // nodes that inference visits, in a whole program
	Expansion  = 10_000     // nodes that one use of an alias or a named spec stands for
	Expansions = 1_000_000  // nodes that all the uses in a program stand for
	Copied     = 1_000_000  // nodes that all the renamings of a program copy
)

// The bounds on the sharing analysis.
const (
	Components     = 2_000         // of one type
	LiveComponents = 25_000        // of all the values that one function has at once
	AliasBytes     = 256 << 20     // of the alias sets that wait for the other branches of cases
	AliasWork      = 1_000_000_000 // steps, each about one word of an alias set, in a whole program
	AliasWorkEach  = 1_000_000     // steps that each function gives back
)

// Shown is how many diagnostics the command prints for one line of source.
const Shown = 20
