package expr

import "github.com/swell-go/swell/internal/graph"

// Exp returns e to the power x, within 2 ULP, down through the subnormals.
//
//swell:test expected=exp accuracy=1ulp arg0=exponents
//swell:bench
func (x Expr[T]) Exp() Expr[T] { return newExpr[T](graph.Each(graph.Exp, x.n())) }
