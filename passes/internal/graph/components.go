// Package graph has what passes of different families need to know about graphs.
package graph

// Components maps each node to one member of its strongly connected component, by
// Tarjan's algorithm.
func Components[Node comparable](nodes []Node, edges map[Node][]Node) map[Node]Node {
	leader, earliest := map[Node]Node{}, map[Node]int{}
	var open []Node
	var visit func(Node)
	visit = func(node Node) {
		if _, seen := earliest[node]; seen {
			return
		}
		depth := len(open)
		open, earliest[node] = append(open, node), depth
		for _, next := range edges[node] {
			visit(next)
			if _, closed := leader[next]; !closed {
				earliest[node] = min(earliest[node], earliest[next])
			}
		}
		if earliest[node] == depth {
			for _, member := range open[depth:] {
				leader[member] = node
			}
			open = open[:depth]
		}
	}
	for _, node := range nodes {
		visit(node)
	}
	return leader
}

// longestShortCycle is the most functions that call each other and are still optimised as one.
const longestShortCycle = 8

// InLongCycles returns the nodes whose components are large, given a name for the component of
// each. What is done to one function of such a cycle tends to be done to all, and then again.
func InLongCycles[Node, Name comparable](components map[Node]Name) map[Node]bool {
	members, long := map[Name]int{}, map[Node]bool{}
	for _, name := range components {
		members[name]++
	}
	for node, name := range components {
		if members[name] > longestShortCycle {
			long[node] = true
		}
	}
	return long
}
