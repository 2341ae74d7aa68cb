package graph

// Walk calls visit for each node that is reachable from the roots and not done,
// arguments first. A visit must make its node done. The walk is iterative, so a
// graph may be of any depth.
func Walk(roots []*Node, done func(*Node) bool, visit func(*Node)) {
	type frame struct {
		node *Node
		next int
	}
	stack := make([]frame, 0, 16)
	for _, root := range roots {
		if !done(root) {
			stack = append(stack, frame{node: root})
		}
		for len(stack) > 0 {
			top := &stack[len(stack)-1]
			if top.next == len(top.node.Args) {
				visit(top.node)
				stack = stack[:len(stack)-1]
				continue
			}
			arg := top.node.Args[top.next]
			top.next++
			if !done(arg) {
				stack = append(stack, frame{node: arg})
			}
		}
	}
}

// Sorted lists each node that is reachable from the roots once, arguments
// first, and gives each node's place in the list.
func Sorted(roots []*Node) (nodes []*Node, place map[*Node]int) {
	place = map[*Node]int{}
	Walk(roots, func(n *Node) bool { _, ok := place[n]; return ok }, func(n *Node) {
		place[n] = len(nodes)
		nodes = append(nodes, n)
	})
	return nodes, place
}
