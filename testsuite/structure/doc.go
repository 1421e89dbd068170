// Package structure tests the shape of the source tree: what the top level holds,
// which way imports run, what a library package may not do, and the exported API.
//
// api.golden lists that API. A line that goes from it breaks somebody's experiment.
// `go test ./testsuite/structure -update` rewrites it.
package structure
