package linalg

import (
	"github.com/swell-go/swell/backend/internal/compiler/lane"
	"github.com/swell-go/swell/backend/internal/compiler/lower"
	"github.com/swell-go/swell/dtype"
)

func subtractMultiple[T dtype.Float](dst, src []T, factor T) {
	dst = dst[:len(src)]
	for i, v := range src {
		dst[i] -= factor * v
	}
}

// triangle says which part of a matrix to solve by.
type triangle uint8

const (
	unitLower triangle = iota // with ones for its diagonal
	plainLower
	upper
)

// solveTriangle replaces b with the x for which t x = b.
func (w *workspace[T]) solveTriangle(kind triangle, t, b matrix[T]) {
	n := t.rows
	if n > leaf {
		k := half(n)
		t11, t12, t21, t22 := t.quarters(k)
		top, bottom := b.part(0, 0, k, b.cols), b.part(k, 0, n-k, b.cols)
		if kind == upper {
			t11, t21, t22, top, bottom = t22, t12, t11, bottom, top
		}
		w.solveTriangle(kind, t11, top)
		w.subtract(bottom, t21, top)
		w.solveTriangle(kind, t22, bottom)
		return
	}
	if n == leaf && b.cols >= leaf {
		w.substitute(kind, t, b)
		return
	}
	for step := range n {
		i, from := step, 0
		if kind == upper {
			i, from = n-1-step, n-step
		}
		row := b.row(i)
		for j := from; j < from+step; j++ {
			subtractMultiple(row, b.row(j), *t.at(i, j))
		}
		if kind != unitLower {
			divide(row, *t.at(i, i))
		}
	}
}

func divide[T dtype.Float](row []T, by T) {
	for i := range row {
		row[i] /= by
	}
}

// substitution returns the program that solves by a lower triangle the size of a leaf.
// Its operands are the rows of the right side, and then the triangle's elements, row by
// row. It does not read a unit diagonal.
func substitution(t lane.Type, unit bool) *lane.Program {
	p := lower.Fixed(t, substitutionOperands, func(b *lane.Builder, load func(int) lane.Value) {
		var x [leaf]lane.Value
		for i := range x {
			row := leaf + i*(i+1)/2
			x[i] = load(i)
			for j := range i {
				x[i] = b.FMA(b.Neg(x[j]), load(row+j), x[i])
			}
			if !unit {
				x[i] = b.Op(lane.Div, x[i], load(row+i))
			}
		}
		for i, v := range x {
			b.OpImm(lane.Store, i, v)
		}
	})
	return lower.UniformLast(substitutionOperands-leaf, p)
}

const substitutionOperands = leaf + leaf*(leaf+1)/2

// substitute is solveTriangle for a full leaf, in vector code. An upper triangle is a lower one
// with its rows and columns reversed.
func (w *workspace[T]) substitute(kind triangle, t, b matrix[T]) {
	if kind == upper {
		t.Block, b.Block = t.From(leaf-1, leaf-1), b.From(leaf-1, 0)
		t.RowStride, t.ColStride, b.RowStride = -t.RowStride, -t.ColStride, -b.RowStride
	}
	kernel, frame := &w.dividing, lane.Frame{Addr: w.Private.Addr}
	if kind == unitLower {
		kernel = &w.unit
	}
	args := frame.Args(substitutionOperands)
	for i := range leaf {
		args[i] = lane.Arg{Start: b.From(i, 0).Bits()}
		for j := range i + 1 {
			args[leaf+i*(i+1)/2+j] = lane.Arg{Start: t.From(i, j).Bits()}
		}
	}
	kernel.RunInParts(frame, args, leaf, b.ColStride, 1, b.cols, w.Tuning.Routines.MaxCall)
}
