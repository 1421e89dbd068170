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
