package linalg

import (
	"math"

	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/internal/elem"
)

// This file scales matrices by powers of two, which is exact, to keep a factorization
// from overflowing or underflowing on its way to an ordinary result. A shift is the
// exponent of such a power.

// maxExponent returns the exponent of the first power of two that overflows.
func maxExponent[T dtype.Float]() int { return elem.Of(dtype.Of[T]()).Compute.Bias() + 1 }

// exponent returns the e for which 2^(e-1) <= |v| < 2^e, or 0 if v is 0.
func exponent[T dtype.Float](v T) int {
	if biased := int(sizeBits(v) >> 53); biased != 0 {
		return biased - 1022
	}
	_, e := math.Frexp(float64(v)) // which is slower, but knows subnormals
	return e
}

// shifted is math.Ldexp, but quicker where the power of two is a normal number.
func shifted[T dtype.Float](v T, shift int) T {
	if -1022 <= shift && shift <= 1023 {
		return T(float64(v) * math.Float64frombits(uint64(shift+1023)<<52))
	}
	return T(math.Ldexp(float64(v), shift))
}

// isModerate reports whether a magnitude is within the fourth root of the type's range:
// 2^±32 or 2^±256. A matrix of those needs no scaling.
func isModerate[T dtype.Float](magnitude float64) bool {
	if dtype.Of[T]() == dtype.Float32 {
		return 0x1p-32 <= magnitude && magnitude <= 0x1p32
	}
	return 0x1p-256 <= magnitude && magnitude <= 0x1p256
}

// isModerateProduct reports whether a magnitude is the product of two moderate ones, as is
// the right side of a moderate matrix and solution.
func isModerateProduct[T dtype.Float](magnitude float64) bool {
	if dtype.Of[T]() == dtype.Float32 {
		return 0x1p-64 <= magnitude && magnitude <= 0x1p64
	}
	return 0x1p-512 <= magnitude && magnitude <= 0x1p512
}

// badSpread is the ratio between the sizes of two rows, or of two columns, beyond which
// a matrix counts as badly scaled.
const badSpread = 1 << 10

// span is the range of the exponents of some numbers, not counting zeros.
type span struct {
	low, high int
	isSet     bool // there is a number other than zero
}

func (s span) with(e int) span {
	if !s.isSet {
		return span{e, e, true}
	}
	return span{min(s.low, e), max(s.high, e), true}
}

// spanOf returns the span that the elements of m have once its rows are shifted.
func spanOf[T dtype.Float](m matrix[T], rows shifts) (s span) {
	for i := range m.rows {
		for j := range m.cols {
			if v := *m.at(i, j); v != 0 {
				s = s.with(exponent(v) + rows.at(i))
			}
		}
	}
	return s
}

// span is a quicker spanOf, for a matrix whose rows have no gaps.
func (m matrix[T]) span() span {
	smallest, largest := m.extremes()
	return span{exponent(smallest), exponent(largest), largest != 0}
}

// normalizer returns the shift that brings the top of a span to 1. If that would leave the
// bottom near underflow it shifts higher, at most until the span is centred on 1.
func normalizer[T dtype.Float](s span) int {
	const headroom = 8 // bits, for growth
	limit := maxExponent[T]()
	lifted := min(-limit/2-s.low, -(s.low+s.high)/2, limit-headroom-s.high)
	return max(-s.high, lifted)
}

// shifts has a shift for each row or column of a matrix. A nil one is all zeros.
type shifts []int

func (s shifts) at(i int) int {
	if s == nil {
		return 0
	}
	return s[i]
}

// scaling multiplies element i, j of a matrix by 2^(all + rows[i] + cols[j]).
type scaling struct {
	rows, cols shifts
	all        int
}

func (s *scaling) at(i, j int) int { return s.all + s.rows.at(i) + s.cols.at(j) }

// scale applies a scaling to m in place.
func (m matrix[T]) scale(s scaling) {
	if s.rows == nil && s.cols == nil && s.all == 0 {
		return
	}
	for i := range m.rows {
		row, shift := m.row(i), s.all+s.rows.at(i)
		for j, v := range row {
			row[j] = shifted(v, shift+s.cols.at(j))
		}
	}
}

// normalize scales all of m by its normalizer, and returns that.
func (m matrix[T]) normalize() int {
	shift := normalizer[T](m.span())
	m.scale(scaling{all: shift})
	return shift
}

// columnNormalizers fills cols with the normalizer that each column of m has once its
// rows are shifted, and returns cols.
func (m matrix[T]) columnNormalizers(rows, cols shifts) shifts {
	for j := range cols {
		cols[j] = normalizer[T](spanOf(m.part(0, j, m.rows, 1), rows))
	}
	return cols
}

// negate changes the sign of each shift in place, and returns s.
func (s shifts) negate() shifts {
	for i := range s {
		s[i] = -s[i]
	}
	return s
}
