package signal

import (
	"math/bits"
	"math/cmplx"
	"slices"

	"github.com/swell-go/swell/backend/internal/compiler/lane"
	"github.com/swell-go/swell/internal/mem"
)

// columns transforms each column of a matrix, so that every butterfly is a vector
// wide. It is Stockham's method, which needs no reordering at the end.
type columns struct {
	n      int
	passes []pass
}

type pass struct {
	radix    int
	twiddles complexes // radix - 1 for each butterfly
}

// factors returns the radixes that make up n.
func factors(n int) (found []int) {
	for _, radix := range radixes {
		for ; n%radix == 0; n /= radix {
			found = append(found, radix)
		}
	}
	return found
}

func (k *kernels) newColumns(n int) columns {
	c := columns{n: n}
	for _, radix := range factors(n) {
		twiddles := k.table(n/radix*(radix-1), func(i int) complex128 { return root(i/(radix-1)*(i%(radix-1)+1), n) })
		c.passes, n = append(c.passes, pass{radix, twiddles}), n/radix
	}
	return c
}

// run transforms the matrix at x, which has so many columns. It overwrites both x and spare,
// and returns the one that has the result, and then the other.
func (c *columns) run(t *workspace, x, spare complexes, cols int) (result, other complexes) {
	rows := c.n
	for _, p := range c.passes {
		rows /= p.radix
		args, line := t.args(6*p.radix-2), cols*t.size
		for i := range 2 * p.radix {
			j, part := i/2, i%2
			args[i] = lane.Arg{Start: x[part].Bits() + uintptr(j*rows*line), RowStride: line}
			args[2*p.radix+i] = lane.Arg{Start: spare[part].Bits() + uintptr(j*line), RowStride: p.radix * line}
			if j > 0 {
				args[4*p.radix+i-2] = lane.Arg{Start: p.twiddles[part].Bits() + uintptr((j-1)*t.size), RowStride: (p.radix - 1) * t.size}
			}
		}
		t.run(&t.butterflies[p.radix], args, 2*p.radix-2, rows, cols)
		x, spare, cols = spare, x, cols*p.radix
	}
	return x, spare
}

// transform is the FFT of one line: by the four-step method if its length is a product of the
// radixes, and otherwise by Bluestein's algorithm, with an inner transform whose length is.
type transform struct {
	n             int
	first, second columns
	twiddles      complexes

	inner           *transform
	chirp, response complexes
}

// paddedLength returns how long the lines of a transform of length n must be.
func paddedLength(n int) int {
	if isSmooth(n) {
		return n
	}
	return 1 << bits.Len(uint(2*n-2))
}

// isSmooth reports whether n is a product of the radixes.
func isSmooth(n int) bool {
	for _, radix := range radixes {
		for n%radix == 0 {
			n /= radix
		}
	}
	return n == 1
}

// newTransform makes the tables for a length. Bluestein's algorithm overwrites spare for that.
func (t *workspace) newTransform(n int, spare complexes) *transform {
	f := &transform{n: n}
	if !isSmooth(n) {
		m := paddedLength(n)
		chirp := func(i int) complex128 { return root(int(uint64(i)*uint64(i)%uint64(2*n)), 2*n) }
		f.inner, f.chirp = t.newTransform(m, spare), t.table(n, chirp)
		f.response = t.table(m, func(i int) complex128 {
			if i = min(i, m-i); i < n {
				return cmplx.Conj(chirp(i)) / complex(float64(m), 0)
			}
			return 0
		})
		result, _ := f.inner.run(t, f.response, spare)
		for part := range result {
			copy(mem.Slice[byte](f.response[part], m*t.size), mem.Slice[byte](result[part], m*t.size))
		}
		return f
	}
	sides := [2]int{1, 1}
	for _, radix := range slices.Backward(factors(n)) {
		sides[slices.Index(sides[:], min(sides[0], sides[1]))] *= radix
	}
	f.first, f.second = t.newColumns(sides[0]), t.newColumns(sides[1])
	f.twiddles = t.table(n, func(i int) complex128 { return root(i/sides[1]*(i%sides[1]), n) })
	return f
}

// run transforms x. It uses and returns the two buffers as columns.run does.
func (f *transform) run(t *workspace, x, spare complexes) (result, other complexes) {
	if f.inner != nil {
		t.apply(&t.multiply, f.n, x, x, f.chirp)
		t.clear(x[0], f.n, f.inner.n)
		t.clear(x[1], f.n, f.inner.n)
		x, spare = f.inner.filter(t, x, spare, f.response)
		t.apply(&t.multiply, f.n, x, x, f.chirp)
		return x, spare
	}
	rows, cols := f.first.n, f.second.n
	x, spare = f.first.run(t, x, spare, cols)
	t.apply(&t.multiply, f.n, x, x, f.twiddles)
	for part := range x {
		t.copy(t.matrix(spare[part], rows), t.matrix(x[part], cols).Transposed(), cols, rows)
	}
	return f.second.run(t, spare, x, rows)
}

// filter convolves x circularly with a signal. The response is that signal's transform divided by n.
func (f *transform) filter(t *workspace, x, spare, response complexes) (result, other complexes) {
	x, spare = f.run(t, x, spare)
	t.apply(&t.multiply, f.n, x, x, response)
	x, spare = f.run(t, x.swapped(), spare)
	return x.swapped(), spare
}
