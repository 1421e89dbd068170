// Package manual tests the README, docs/ and the pages under papers/: it runs their
// commands and programs, and follows their links. docs/testing.md lists the markers
// with which a page says how a block is tested.
package manual
