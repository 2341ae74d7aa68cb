package graph

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/swell-go/swell/dtype"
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

// factorRule makes the rule of a factorization from the shapes of its results for one m by n
// matrix, of which k is the shorter side.
func factorRule(square bool, shapes func(m, n, k Size) []Shape) func(*Node) error {
	return func(n *Node) error {
		batch, rows, cols, err := n.matrices(square)
		n.Shape = slices.Concat(batch, shapes(rows, cols, Least.Of(rows, cols))[n.Part])
		return err
	}
}

var (
	luRule   = factorRule(false, func(m, n, k Size) []Shape { return []Shape{{m, m}, {m, k}, {k, n}} })
	qrRule   = factorRule(false, func(m, n, k Size) []Shape { return []Shape{{m, k}, {k, n}} })
	svdRule  = factorRule(false, func(m, n, k Size) []Shape { return []Shape{{m, k}, {k}, {k, n}} })
	eighRule = factorRule(true, func(m, _, _ Size) []Shape { return []Shape{{m}, {m, m}} })
	eigRule  = factorRule(true, func(m, _, _ Size) []Shape { return []Shape{{m}, {m}, {m, m}, {m, m}, {m, m}, {m, m}} })
)

// getrfRule is luRule with a vector of indices for the permutation.
func getrfRule(n *Node) error {
	err := luRule(n)
	if n.Part == 0 && err == nil {
		n.Type, n.Shape = dtype.Int, n.Shape[:len(n.Shape)-1]
	}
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

// transform sets the shape of a transform, given how many terms it makes of so many.
func (n *Node) transform(terms func(given Size) Size) error {
	batch, size, other, err := n.lines()
	if err == nil {
		size, err = n.tie(size, other)
	}
	if err == nil {
		err = n.require(HasSamples, size, Size{})
	}
	n.Shape = slices.Concat(batch, Shape{terms(size)})
	return err
}

func transformRule(n *Node) error { return n.transform(func(given Size) Size { return given }) }

// realTerms returns how many terms of the transform of n real samples are not mirror images.
func realTerms(n Size) Size { return Total.Of(Quotient.Of(n, Fixed(2)), Fixed(1)) }

func realTransformRule(n *Node) error { return n.transform(realTerms) }

func inverseRealRule(n *Node) error {
	if n.Ints[0] < 1 {
		return errors.New("the length must be at least 1")
	}
	return n.transform(func(Size) Size { return Fixed(n.Ints[0]) })
}

// fourierRule and realFourierRule check nothing, as the composites behind them have.
func fourierRule(n *Node) error {
	batch, _, _, err := n.lines()
	n.Shape = slices.Concat(batch, Shape{n.Size})
	return err
}

func realFourierRule(n *Node) error {
	batch, given, _, err := n.lines()
	n.Shape = slices.Concat(batch, Shape{realTerms(given)})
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
