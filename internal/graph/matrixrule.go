package graph

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
)

// This file has the shape rules of linear algebra and of signals.

// matrices returns the batch axes of the first argument, and its rows and columns.
func (n *Node) matrices(square bool) (batch Shape, rows, cols Size, err error) {
	if err := matrixRule(n); err != nil {
		return nil, rows, cols, err
	}
	last := len(n.Shape) - 1
	batch, rows, cols = slices.Clip(n.Shape[:last-1]), n.Shape[last-1], n.Shape[last]
	if square {
		if rows, err = n.tie(rows, cols); err != nil {
			err = fmt.Errorf("it needs a square matrix: %w", err)
		}
		cols = rows
	}
	return batch, rows, cols, err
}

func traceRule(n *Node) (err error) {
	n.Shape, _, _, err = n.matrices(false)
	return err
}

func detRule(n *Node) (err error) {
	n.Shape, _, _, err = n.matrices(true)
	return err
}

func squareMatrixRule(n *Node) error {
	batch, size, _, err := n.matrices(true)
	n.Shape = slices.Concat(batch, Shape{size, size})
	return err
}

// solveRule is for Solve and LstSq. The right side is one vector, or matrices whose
// batch broadcasts.
func solveRule(n *Node) error {
	batch, rows, cols, err := n.matrices(n.Op == Solve)
	b := n.Args[1].Shape
	if err != nil || len(b) == 0 {
		return cmp.Or(err, errNoAxis)
	}
	first := max(len(b)-2, 0)
	if _, err := n.tie(rows, b[first]); err != nil {
		return fmt.Errorf("row %w", err)
	}
	batch, err = n.broadcast(batch, b[:first])
	n.Shape = slices.Concat(batch, Shape{cols}, b[first+1:])
	return err
}

// Factors returns the shapes of a factorization's results for one matrix.
func Factors(op Op, of Shape) []Shape {
	m, n := of[len(of)-2], of[len(of)-1]
	k := Least.Of(m, n)
	switch op {
	case LU:
		return []Shape{{m, m}, {m, k}, {k, n}}
	case QR:
		return []Shape{{m, k}, {k, n}}
	case SVD:
		return []Shape{{m, k}, {k}, {k, n}}
	case Eigh:
		return []Shape{{m}, {m, m}}
	default:
		return []Shape{{m}, {m}, {m, m}, {m, m}, {m, m}, {m, m}}
	}
}

func factorRule(n *Node) error {
	batch, rows, cols, err := n.matrices(n.Op == Eigh || n.Op == Eig)
	n.Shape = slices.Concat(batch, Factors(n.Op, Shape{rows, cols})[n.Part])
	return err
}

// lines returns the broadcast of the leading axes of the first and last arguments,
// and the last size of each.
func (n *Node) lines() (batch Shape, first, second Size, err error) {
	a, b := n.Args[0].Shape, n.Args[len(n.Args)-1].Shape
	if len(a) == 0 || len(b) == 0 {
		return nil, first, second, errNoAxis
	}
	batch, err = n.broadcast(a[:len(a)-1], b[:len(b)-1])
	return slices.Clip(batch), a[len(a)-1], b[len(b)-1], err
}

func outerRule(n *Node) error {
	batch, rows, cols, err := n.lines()
	n.Shape = slices.Concat(batch, Shape{rows, cols})
	return err
}

func transformRule(n *Node) error {
	batch, size, other, err := n.lines()
	if err == nil {
		size, err = n.tie(size, other)
	}
	if err == nil {
		err = n.require(HasSamples, size, Size{})
	}
	switch n.Op {
	case RFFT:
		size = Total.Of(Quotient.Of(size, Fixed(2)), Fixed(1))
	case IRFFT:
		if size = Fixed(n.Ints[0]); size.N < 1 {
			return errors.New("the length must be at least 1")
		}
	default:
	}
	n.Shape = slices.Concat(batch, Shape{size})
	return err
}

// Mode is which part of a convolution to keep.
type Mode int

// The modes, as in package expr.
const (
	Whole Mode = iota
	Centred
	Covered
)

func convolveRule(n *Node) error {
	batch, a, b, err := n.lines()
	if err = cmp.Or(err, n.require(HasSamples, a, Size{}), n.require(HasSamples, b, Size{})); err != nil {
		return err
	}
	full, overhang := Excess.Of(Total.Of(a, b), Fixed(1)), Excess.Of(Least.Of(a, b), Fixed(1))
	switch longer := Total.Of(a, Excess.Of(b, a)); n.Mode {
	case Whole:
		n.Shape = slices.Concat(batch, Shape{full})
	case Centred:
		n.Shape = slices.Concat(batch, Shape{longer})
	case Covered:
		n.Shape = slices.Concat(batch, Shape{Excess.Of(longer, overhang)})
	default:
		return fmt.Errorf("%d is not a mode", n.Mode)
	}
	return nil
}
