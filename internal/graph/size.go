package graph

import (
	"errors"
	"fmt"
	"math"
	"strconv"
)

// The sentinels of package expr.
const (
	Any = math.MinInt
	End = math.MaxInt
)

// MaxElements bounds every array, so that its size in bytes fits an int with
// room to spare.
const MaxElements = math.MaxInt >> 4

// Size is the length of an axis: the number N, or a symbol that gets its value
// at Run. Two equal Sizes are equal in every Run.
type Size struct {
	N   int
	Sym *Symbol
}

// Symbol is a size that is known only at Run: an Any, or a formula of others.
type Symbol struct {
	Formula Formula
	A, B    Size
	// ID indexes the values of a Run. Only the planner's copies have one.
	ID int
}

// Formula says how a symbol follows from its A and B.
type Formula uint8

// The formulas.
const (
	Free     Formula = iota // an Any
	Product                 // A*B, or more than MaxElements
	Total                   // A+B, or more than MaxElements
	Quotient                // A/B, or 0 if B is
	Excess                  // A-B, or 0 if that is less
	Least                   // the smaller of A and B
)

// Eval applies the formula to sizes that are not negative.
func (f Formula) Eval(a, b int) int {
	switch f {
	case Product:
		return Times(a, b)
	case Total:
		return min(a+b, MaxElements+1)
	case Quotient:
		if b == 0 {
			return 0
		}
		return a / b
	case Excess:
		return max(a-b, 0)
	case Least:
		return min(a, b)
	case Free:
	}
	panic("graph: a free size has no formula")
}

// Of returns the size that the formula gives for a and b.
func (f Formula) Of(a, b Size) Size {
	switch {
	case a.Sym == nil && b.Sym == nil:
		return Fixed(f.Eval(a.N, b.N))
	case f == Product && a.Is(1), f == Total && a.Is(0):
		return b
	case (f == Product || f == Quotient) && b.Is(1), (f == Excess || f == Total) && b.Is(0), f == Least && a == b:
		return a
	case (f == Product || f == Least) && (a.Is(0) || b.Is(0)):
		return Fixed(0)
	}
	return Size{Sym: &Symbol{Formula: f, A: a, B: b}}
}

// Times multiplies two counts. A product above MaxElements gives MaxElements+1.
func Times(a, b int) int {
	if b != 0 && a > MaxElements/b {
		return MaxElements + 1
	}
	return a * b
}

// Fixed returns the size n.
func Fixed(n int) Size { return Size{N: n} }

// Is reports whether the size is n in every Run.
func (s Size) Is(n int) bool { return s == Size{N: n} }

// In returns the size in a Run whose symbols have the given values.
func (s Size) In(values []int) int {
	if s.Sym == nil {
		return s.N
	}
	return values[s.Sym.ID]
}

func (s Size) String() string {
	if s.Sym != nil {
		return "?"
	}
	return strconv.Itoa(s.N)
}

// Check is a condition on two sizes.
type Check struct {
	Relation Relation
	A, B     Size
}

// Relation is what a Check demands.
type Relation uint8

// The relations.
const (
	Same       Relation = iota // A equals B
	SameSize                   // A equals B, and both count elements
	Multiple                   // A is a multiple of B
	Inside                     // B is a position, from 0, along an axis of size A
	HasSamples                 // A, the length of a signal, is not 0
	NonEmpty                   // A is not 0
)

// Test returns why the relation does not hold of a and b, or nil if it does.
func (r Relation) Test(a, b int) error {
	switch {
	case r == Same && a != b:
		return fmt.Errorf("sizes %d and %d do not match", a, b)
	case r == SameSize && a != b:
		return fmt.Errorf("%d elements do not fill a shape of %d", a, b)
	case r == Multiple && a%b != 0:
		return fmt.Errorf("%d elements do not divide into parts of %d", a, b)
	case r == Inside && b >= a:
		return fmt.Errorf("the index is out of range for size %d", a)
	case r == HasSamples && a == 0:
		return errors.New("a signal cannot be empty")
	case r == NonEmpty && a == 0:
		return errEmpty
	}
	return nil
}

// require tests a relation now if it can, and otherwise leaves it for Run.
func (n *Node) require(r Relation, a, b Size) error {
	if a.Sym == nil && b.Sym == nil {
		return r.Test(a.N, b.N)
	}
	if a != b || r != Same {
		n.Checks = append(n.Checks, Check{r, a, b})
	}
	return nil
}

// tie requires two sizes to be equal, and returns the better known of them.
func (n *Node) tie(a, b Size) (Size, error) {
	err := n.require(Same, a, b)
	if a.Sym != nil && b.Sym == nil {
		return b, err
	}
	return a, err
}

// MaxIota32 is the longest axis that a float32 Iota may run along.
const MaxIota32 = 1 << 23
