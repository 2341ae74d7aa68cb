package product

import (
	"math"
	"slices"
	"sync"

	"github.com/swell-go/swell/backend"
	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/internal/tuning"
)

// This file decides between Swell and gonum's own BLAS, so that the adapters do not slow
// down existing code.

// generatesCode says whether Swell has vector kernels here. Its portable ones lose to gonum's assembly.
var generatesCode = sync.OnceValue(func() bool { return backend.Default().Name() != backend.Portable().Name() })

// WinsGemv reports whether Swell is the faster for a matrix of m by n times a vector.
// Contiguous says that the matrix's rows and the vector have no gaps.
func WinsGemv[T dtype.Float](m, n int, contiguous bool) bool {
	// In float64 gonum has assembly for the other layouts that is as fast.
	return min(m, n) >= tuning.AdapterMinThinSide && m >= tuning.AdapterMinThinWork/n && (contiguous || dtype.Of[T]() == dtype.Float32) && generatesCode()
}

// TakesGemm reports whether a b is for Swell: because it is the faster, or because gonum
// would lose a NaN. Gonum skips the zeros of a, so it takes 0 * NaN and 0 * Inf for 0.
// Both matrices must be ones that a BLAS can take.
func TakesGemm[T dtype.Float](a, b *Matrix[T]) bool {
	byDots := !a.isTransposed() && b.isTransposed() // the one case in which gonum skips nothing
	wins := winsDenseGemm(a.Shape[0], b.Shape[1], a.Shape[1], byDots)
	if byDots || wins && !a.isSparse() {
		return wins
	}
	return a.hasZero() && !b.isFinite()
}

func winsDenseGemm(m, n, k int, byDots bool) bool {
	switch work := float64(m) * float64(n) * float64(k); {
	case work < tuning.AdapterMinWork:
		return false
	case byDots && min(m, n) >= tuning.AdapterMinDotSide,
		!byDots && min(m, k) >= tuning.AdapterMinSide,
		min(m, n) >= 2*tuning.AdapterMinSide && k >= tuning.AdapterMinSide/2 && work >= 2*tuning.AdapterMinWork:
		return generatesCode()
	default:
		return m >= 2 && work >= tuning.AdapterMinThinWork && min(n, k) >= tuning.AdapterMinThinSide && generatesCode()
	}
}

// isSparse estimates, from a sample, whether the matrix has so few non-zeros that skipping
// the zeros beats vector code.
func (m *Matrix[T]) isSparse() bool {
	nonZeros := 0
	for i := range uint32(tuning.AdapterSamples) {
		// Multiples of two irrational fractions cover the matrix evenly, and follow no row or diagonal.
		row, col := uint64(i*0xC13FA9A9)*uint64(m.Shape[0])>>32, uint64(i*0x91E10DA5)*uint64(m.Shape[1])>>32
		if m.Data[m.Offset+int(row)*m.Strides[0]+int(col)*m.Strides[1]] != 0 {
			if nonZeros++; nonZeros > tuning.AdapterMaxNonZeros {
				return false
			}
		}
	}
	return true
}

func (m *Matrix[T]) hasZero() bool {
	count, length, stride := m.runs()
	for i := range count {
		if slices.Contains(m.Data[m.Offset+i*stride:][:length], 0) {
			return true
		}
	}
	return false
}

// isFinite may also say no for elements so large that their sum overflows.
func (m *Matrix[T]) isFinite() bool {
	count, length, stride := m.runs()
	for i := range count {
		if sum := float64(gonumOf[T]().asum(length, m.Data[m.Offset+i*stride:], 1)); math.IsNaN(sum) || math.IsInf(sum, 0) {
			return false
		}
	}
	return true
}

// runs describes the matrix as runs of adjacent elements, as few as it can.
func (m *Matrix[T]) runs() (count, length, stride int) {
	if count, length, stride = m.stored(); stride == length {
		return 1, count * length, 0
	}
	return count, length, stride
}
