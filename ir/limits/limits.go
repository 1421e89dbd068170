// Package limits holds the bounds on what pawnsc accepts. Input past one of them
// gets a `limit` error. docs/limits.md states them, and a test keeps the two in step.
package limits

// The bounds on text.
const (
	FileBytes = 16 << 20  // a source file
	DumpBytes = 256 << 20 // a file of IR
	DumpDepth = 10_000    // blocks, types and patterns inside each other in a file of IR
)

// The bounds on one declaration. They keep a tree within what every pass can recurse over.
const (
	Nesting = 20_000  // brackets, blocks and prefix operators inside each other
	Links   = 200_000 // operators, list elements and `else if` arms
)

// The bounds on what a few lines can make grow exponentially.
const (
	Copied     = 2_000_000 // nodes that all the renamings of a program copy
	Expansion  = 10_000    // nodes that one use of an alias or a named spec stands for
	TypeSize   = 20_000    // nodes of one inferred type
	Components = 2_000     // of one type, in the sharing analysis
)
