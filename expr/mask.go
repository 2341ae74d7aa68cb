package expr

import (
	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/internal/graph"
)

// Less reports x < y, which is false if either is NaN.
//
//swell:numpy less
//swell:test expected=less
//swell:bench
func (x Expr[T]) Less(y Expr[T]) Mask { return newMask(graph.Each(graph.Less, x.n(), y.n())) }

// LessEq reports x <= y, which is false if either is NaN.
//
//swell:numpy less_equal
//swell:test expected=lessEq
//swell:bench
func (x Expr[T]) LessEq(y Expr[T]) Mask { return newMask(graph.Each(graph.LessEq, x.n(), y.n())) }

// Greater reports x > y, which is false if either is NaN.
//
//swell:numpy greater
//swell:test expected=greater
//swell:bench
func (x Expr[T]) Greater(y Expr[T]) Mask { return newMask(graph.Each(graph.Greater, x.n(), y.n())) }

// GreaterEq reports x >= y, which is false if either is NaN.
//
//swell:numpy greater_equal
//swell:test expected=greaterEq
//swell:bench
func (x Expr[T]) GreaterEq(y Expr[T]) Mask {
	return newMask(graph.Each(graph.GreaterEq, x.n(), y.n()))
}

// Equal reports x == y, which is false if either is NaN. The zeros are equal.
//
//swell:numpy equal
//swell:test expected=equal
//swell:bench
func (x Expr[T]) Equal(y Expr[T]) Mask { return newMask(graph.Each(graph.Equal, x.n(), y.n())) }

// NotEqual reports x != y, which is true if either is NaN.
//
//swell:numpy not_equal
//swell:test expected=notEqual
//swell:bench
func (x Expr[T]) NotEqual(y Expr[T]) Mask { return newMask(graph.Each(graph.NotEqual, x.n(), y.n())) }

// IsNaN reports where x is NaN.
//
//swell:numpy isnan
//swell:test expected=isNaN
//swell:bench
func (x Expr[T]) IsNaN() Mask { return newMask(graph.Each(graph.IsNaN, x.n())) }

// IsInf reports where x is an infinity of either sign.
//
//swell:numpy isinf
//swell:test expected=isInf
//swell:bench
func (x Expr[T]) IsInf() Mask { return newMask(graph.Each(graph.IsInf, x.n())) }

// And reports where both masks are true.
//
//swell:numpy logical_and
//swell:test expected=and
//swell:bench
func (m Mask) And(other Mask) Mask { return newMask(graph.Each(graph.And, m.n(), other.n())) }

// Or reports where at least one of the masks is true.
//
//swell:numpy logical_or
//swell:test expected=or
//swell:bench
func (m Mask) Or(other Mask) Mask { return newMask(graph.Each(graph.Or, m.n(), other.n())) }

// Xor reports where exactly one of the masks is true.
//
//swell:numpy logical_xor
//swell:test expected=xor
//swell:bench
func (m Mask) Xor(other Mask) Mask { return newMask(graph.Each(graph.Xor, m.n(), other.n())) }

// Not reports where m is false.
//
//swell:numpy logical_not
//swell:test expected=not
//swell:bench
func (m Mask) Not() Mask { return newMask(graph.Each(graph.Not, m.n())) }

// Where returns a where m is true and b elsewhere. All three broadcast. A NaN
// in the branch that is not taken does no harm.
//
//swell:numpy where
//swell:test expected=where
//swell:bench
func Where[T dtype.Float](m Mask, a, b Expr[T]) Expr[T] {
	return newExpr[T](graph.Each(graph.Where, m.n(), a.n(), b.n()))
}
