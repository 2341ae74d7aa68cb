package graph

import (
	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/internal/elem"
)

// This file builds the nodes that guard against overflow and underflow.

// SumHeadroom is the power of two by which the slow path of a sum scales its terms down.
// No array has enough elements for the sum of those to overflow.
const SumHeadroom = 64

// MinNormal returns the least positive normal number of a float type.
func MinNormal(t dtype.DType) float64 { return elem.Of(t).Compute.MinNormal() }

// IsOutOfRange returns the mask that is true unless least <= |x| < Inf.
func IsOutOfRange(x *Node, least float64) *Node { return Each(OutOfRange, x, Constant(x, least)) }

// SlowSumFor returns the sum of terms that stands in for a plain reduction where that is
// out of range. The terms have the shape of the reduction's own.
func SlowSumFor(plain *Node, least float64, terms *Node) *Node {
	n := Reduce(SlowSum, plain.Axes, terms)
	n.Args, n.Watches, n.Value = append(n.Args, plain.Args[0]), plain.Op, least
	return n
}
