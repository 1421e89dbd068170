package analysis

import "slices"

// Components splits a graph into its strongly connected components, by Tarjan's algorithm. Each
// comes after those that it leads to. Nodes that only edges name are included.
func Components[Node comparable](nodes []Node, edges func(Node) []Node) (components [][]Node) {
	const closed = int(^uint(0) >> 1)
	var open []Node
	depths := map[Node]int{}
	var visit func(Node) (earliest int)
	visit = func(node Node) int {
		if depth, seen := depths[node]; seen {
			return depth
		}
		own := len(open)
		depths[node], open = own, append(open, node)
		earliest := own
		for _, next := range edges(node) {
			earliest = min(earliest, visit(next))
		}
		if earliest == own {
			for _, member := range open[own:] {
				depths[member] = closed
			}
			components, open = append(components, slices.Clone(open[own:])), open[:own]
		}
		return earliest
	}
	for _, node := range nodes {
		visit(node)
	}
	return components
}

// Cycles numbers the nodes of a graph from 1. Two have the same number if each leads to the other.
func Cycles[Node comparable](nodes []Node, edges map[Node][]Node) map[Node]int {
	numbers := map[Node]int{}
	for i, component := range Components(nodes, func(node Node) []Node { return edges[node] }) {
		for _, member := range component {
			numbers[member] = i + 1
		}
	}
	return numbers
}
