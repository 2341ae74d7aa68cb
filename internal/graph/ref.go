package graph

// Ref is embedded in the public types of package expr. Through it Swell's other
// packages reach a node that users cannot.
type Ref struct{ n *Node }

// Sealed is implemented only by embedding a Ref.
type Sealed interface{ node() *Node }

func (r Ref) node() *Node { return r.n }

// RefTo returns a reference to n.
func RefTo(n *Node) Ref { return Ref{n} }

// Settable is a pointer to one of expr's types.
type Settable interface{ set(*Node) }

func (r *Ref) set(n *Node) { r.n = n }

// Set points a value of one of expr's types at n, for the packages that make nodes
// from other libraries' arrays.
func Set(s Settable, n *Node) { s.set(n) }

// Of returns the node behind a value of one of expr's types, or nil for a zero
// value.
func Of[S Sealed](s S) *Node { return s.node() }

// OfInterface is [Of] for an interface that a user filled. One that is nil, or
// holds a nil pointer, counts as a zero value.
func OfInterface(s Sealed) (n *Node) {
	if s == nil {
		return nil
	}
	defer func() { _ = recover() }() // only a nil pointer can panic here
	return s.node()
}
