package interp

import (
	"cmp"

	"github.com/swell-go/swell/backend/internal/compiler/lane"
	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/internal/elem"
	"github.com/swell-go/swell/internal/mem"
)

// tileWidth is the columns of a GEMM tile. Two rows of sums then take about half the registers.
const tileWidth = 4

// MicroKernels returns the micro-kernels in plain Go.
func (Engine) MicroKernels(t lane.Type) (*lane.MicroKernels, error) {
	return elem.Pick(t.Scalar(), microKernels[float32], microKernels[float64])(), nil
}

func microKernels[T dtype.Float]() *lane.MicroKernels {
	return &lane.MicroKernels{Lanes: tileWidth, Kernels: [][]func(lane.Frame){{
		func(f lane.Frame) { multiply[T](mem.At[lane.GEMMArgs](f.Addr), 1) },
		func(f lane.Frame) { multiply[T](mem.At[lane.GEMMArgs](f.Addr), 2) },
	}}}
}

func multiply[T dtype.Float](p *lane.GEMMArgs, rows int) {
	at := func(m lane.Tiled, tile, row int) mem.Addr {
		return mem.FromBits(m.Start + uintptr(tile*m.Advance+row*m.RowStride))
	}
	cols := cmp.Or(p.Tail, tileWidth)
	for tile := range p.Tiles {
		var sums [2][tileWidth]T
		if p.K > 0 {
			sums = dots(mem.Slice[T](at(p.A, tile, 0), p.K), mem.Slice[T](at(p.A, tile, rows-1), p.K), at(p.B, tile, 0), p.B.RowStride)
		}
		for r := range rows {
			c := mem.Slice[T](at(p.C, tile, r), cols)
			for j := range c {
				if p.Add != 0 {
					sums[r][j] += c[j]
				}
				c[j] = sums[r][j]
			}
		}
	}
}

// dots multiplies two rows of A by a panel of B, and returns the tile of sums.
func dots[T dtype.Float](upper, lower []T, b mem.Addr, stride int) [2][tileWidth]T {
	var u0, u1, u2, u3, l0, l1, l2, l3 T
	lower = lower[:len(upper)]
	for k, u := range upper {
		l, row := lower[k], mem.At[[tileWidth]T](b.Add(k*stride))
		u0, u1, u2, u3 = u0+u*row[0], u1+u*row[1], u2+u*row[2], u3+u*row[3]
		l0, l1, l2, l3 = l0+l*row[0], l1+l*row[1], l2+l*row[2], l3+l*row[3]
	}
	return [2][tileWidth]T{{u0, u1, u2, u3}, {l0, l1, l2, l3}}
}
