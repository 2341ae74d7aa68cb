// Package product is BLAS's GEMM as a plain function, for the adapters, and the rules
// for when gonum's is the faster. Its few programs serve all sizes, and are compiled at
// their first use.
package product

import (
	"context"
	"sync"

	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/exec"
	"github.com/swell-go/swell/expr"
)

// Matrix is a matrix in any layout.
type Matrix[T dtype.Float] struct {
	Data           []T
	Offset         int
	Shape, Strides [2]int
}

// T returns the transpose.
func (m Matrix[T]) T() Matrix[T] {
	return Matrix[T]{m.Data, m.Offset, [2]int{m.Shape[1], m.Shape[0]}, [2]int{m.Strides[1], m.Strides[0]}}
}

func (m *Matrix[T]) in(x expr.Expr[T]) exec.Binding {
	return exec.InStrided(x, m.Data, m.Offset, m.Shape[:], m.Strides[:])
}

// The forms of the sum.
const (
	plain = iota
	scaled
	accumulated
	forms
)

type program[T dtype.Float] struct {
	once                    sync.Once
	a, b, c, alpha, beta, y expr.Expr[T]
	*exec.Program
	err error
}

var (
	narrow [forms]program[float32]
	wide   [forms]program[float64]
)

func programOf[T dtype.Float](form int) *program[T] {
	p, ok := any(&narrow[form]).(*program[T])
	if !ok {
		p = any(&wide[form]).(*program[T])
	}
	p.once.Do(func() {
		matrix := func(name string) expr.Expr[T] { return expr.Matrix[T](name, expr.Any, expr.Any) }
		p.a, p.b, p.c, p.alpha, p.beta = matrix("a"), matrix("b"), matrix("c"), expr.Scalar[T]("alpha"), expr.Scalar[T]("beta")
		ab := p.a.MatMul(p.b)
		p.y = [forms]expr.Expr[T]{ab, ab.Mul(p.alpha), ab.MulAdd(p.alpha, p.c.Mul(p.beta))}[form]
		p.Program, p.err = exec.Compile(p.y)
	})
	return p
}

// Gemm sets c to alpha a b + beta c. If beta is 0, c is not read.
func Gemm[T dtype.Float](alpha T, a, b Matrix[T], beta T, c Matrix[T]) error {
	if c.Shape[1] == 1 || c.Strides[1] != 1 && c.Strides[0] == 1 { // the transpose has longer runs
		a, b, c = b.T(), a.T(), c.T()
	}
	form := accumulated
	if beta == 0 {
		form = scaled
		if alpha == 1 {
			form = plain
		}
	}
	p := programOf[T](form)
	if p.err != nil {
		return p.err
	}
	bindings := [6]exec.Binding{exec.OutStrided(p.y, c.Data, c.Offset, c.Shape[:], c.Strides[:]), a.in(p.a), b.in(p.b)}
	if form != plain {
		factors := []T{alpha, beta}
		bindings[3], bindings[4], bindings[5] = exec.In(p.alpha, factors[:1]), exec.In(p.beta, factors[1:]), c.in(p.c)
	}
	return p.Run(context.Background(), bindings[:[forms]int{3, 4, 6}[form]]...)
}
