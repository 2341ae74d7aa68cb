package graph

// Walk calls visit for each node that is reachable from the roots and not done,
// arguments first. A visit must make its node done. The walk is iterative, so a
// graph may be of any depth.
func Walk(roots []*Node, done func(*Node) bool, visit func(*Node)) {
	WalkBy(func(n *Node) []*Node { return n.Args }, roots, done, visit)
}

// WalkBy is Walk with other edges than the arguments.
func WalkBy(edges func(*Node) []*Node, roots []*Node, done func(*Node) bool, visit func(*Node)) {
	type frame struct {
		node *Node
		rest []*Node
	}
	stack := make([]frame, 0, 16)
	for _, root := range roots {
		if !done(root) {
			stack = append(stack, frame{root, edges(root)})
		}
		for len(stack) > 0 {
			top := &stack[len(stack)-1]
			if len(top.rest) == 0 {
				visit(top.node)
				stack = stack[:len(stack)-1]
				continue
			}
			arg := top.rest[0]
			if top.rest = top.rest[1:]; !done(arg) {
				stack = append(stack, frame{arg, edges(arg)})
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
