// Package flatten takes typed Surface to Core, in which neither functions nor expressions nest.
package flatten
