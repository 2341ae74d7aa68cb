package signal

import (
	"math"

	"github.com/swell-go/swell/backend/internal/compiler/lane"
	"github.com/swell-go/swell/internal/mem"
	"github.com/swell-go/swell/internal/tuning"
)

// This file keeps a transform from overflowing or underflowing on its way to an ordinary
// result. The fast path only measures each line. The slow path scales it by a power of two,
// which is exact, and scales the result back. A shift is the exponent of such a power.

// maxExponent returns the exponent of the first power of two that overflows.
func (k *kernels) maxExponent() int { return k.format.Bias() + 1 }

// element reads element i of a line.
func (k *kernels) element(line mem.Addr, i int) float64 { return k.format.Load(line.Add(i * k.size)) }

func (k *kernels) setElement(line mem.Addr, i int, v float64) { k.format.Store(line.Add(i*k.size), v) }

// norms is the sums of the magnitudes of the real and of the imaginary parts of a line.
// Together they bound every bin of its transform.
type norms [2]float64

const normsBytes = tuning.ShortFFTLines * 2 * 8

// measure returns the norms of a line.
func (t *workspace) measure(z complexes, n int) (sums norms) {
	for first := 0; first < n; first += tuning.NormBlock {
		t.sumMagnitudes(&t.normsAlong, t.from(z, first), 1, min(tuning.NormBlock, n-first))
		sums[0], sums[1] = sums[0]+t.element(t.sums[0], 0), sums[1]+t.element(t.sums[1], 0)
	}
	return sums
}

// measureColumns sets the norms of each of some short lines that lie side by side.
func (t *workspace) measureColumns(z complexes, n int, each []norms) {
	t.sumMagnitudes(&t.normsDown, z, n, len(each))
	for i := range each {
		each[i] = norms{t.element(t.sums[0], i), t.element(t.sums[1], i)}
	}
}

func (t *workspace) sumMagnitudes(kernel *lane.Kernel, z complexes, rows, cols int) {
	frame := lane.Frame{Addr: t.Private.Addr}
	*frame.Header() = lane.Header{Rows: rows, Cols: cols}
	args := frame.Args(4)
	for part := range z {
		args[part], args[2+part] = lane.Arg{Start: z[part].Bits(), RowStride: cols * t.size}, lane.Arg{Start: t.sums[part].Bits()}
	}
	kernel.Run(frame)
}

// headroom is the bits that a butterfly may add to a value before it subtracts or halves.
const headroom = 4

// mayOverflow reports whether the transform of a line needs scaling. Underflow needs none:
// it matters only if the samples are subnormal.
func (k *kernels) mayOverflow(sums norms) bool { return sums[0]+sums[1] > k.safeNorm }

// overflowShift is the shift that keeps any transform of a length from overflowing.
func overflowShift(n int) int { return -exponent(float64(2*n)) - headroom }

// normalizer is the shift that brings the norm of a line near 1. It is 0 if the norm is
// within the fourth root of the type's range, where a product of two transforms is safe.
func (k *kernels) normalizer(sums norms) int {
	sum := sums[0] + sums[1]
	if math.IsInf(sum, 1) {
		return -k.maxExponent()
	}
	if e := exponent(sum); 4*max(e, -e) > k.maxExponent() {
		return -e
	}
	return 0
}

// exponent returns the e for which 2^(e-1) <= |v| < 2^e, or 0 for a zero or a NaN.
func exponent(v float64) int {
	_, e := math.Frexp(v)
	return e
}

// divide divides the first cols elements of each row of z, whose rows are stride apart.
func (t *workspace) divide(z complexes, by float64, rows, cols, stride int) {
	kernel := &t.quotient
	if fraction, _ := math.Frexp(by); fraction == 0.5 {
		kernel, by = &t.product, 1/by // which is exact, and quicker
	}
	t.setElement(t.sums[0], 0, by)
	args := t.args(3)
	for part := range z {
		args[part] = lane.Arg{Start: z[part].Bits(), RowStride: stride * t.size}
	}
	args[2] = lane.Arg{Start: t.sums[0].Bits()}
	t.run(kernel, args, 1, rows, cols)
}

// shift multiplies a line, whose elements are stride apart, by a power of two. That may
// itself be out of range.
func (t *workspace) shift(z complexes, by, n, stride int) {
	rows, cols := n, 1
	if stride == 1 {
		rows, cols = 1, n
	}
	for most := t.maxExponent() - 2; by != 0; {
		step := min(max(by, -most), most)
		t.divide(z, math.Ldexp(1, -step), rows, cols, stride)
		by -= step
	}
}
