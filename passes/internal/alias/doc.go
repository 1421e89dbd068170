// Package alias is the sharing analysis: one abstract interpreter over Core, for
// any sharing.Domain. docs/sharing.md explains the rules, and their known holes.
//
// A domain gives each type a layout of components. Each component of each live
// variable is a node, and an alias set is a bit matrix over the nodes. A contract
// compiles to a summary, and a call uses an instance of that at its own types.
//
// The files, in an order for reading:
//
//	layout, class, spec, walk         the components of a type
//	matrix, frame                     alias sets, and the variables that they are about
//	analysis, body                    the run over a program, and over one function
//	interpret, assign, closure        the rule for each statement
//	condition, summary, instance      from a contract to alias sets
//	call, precondition, within        the rule for a call
//	arrows                            whether a function value fits an arrow
//	findings                          what the checks read
//	trace, marks, layout_export       what sharing.Result shows
//	why, describe, suggest, deepen    material for messages
package alias
