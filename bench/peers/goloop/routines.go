package main

import (
	"math"
	"math/cmplx"
	"slices"
)

func solve(out wide, in []wide) {
	n := len(out.Data)
	rows := make([][]float64, n)
	for i := range rows {
		rows[i] = append(slices.Clone(row(in[0], i)), in[1].Data[i])
	}
	for k := range rows {
		for i := k + 1; i < n; i++ {
			if math.Abs(rows[i][k]) > math.Abs(rows[k][k]) {
				rows[i], rows[k] = rows[k], rows[i]
			}
		}
		for _, below := range rows[k+1:] {
			factor := below[k] / rows[k][k]
			for j, v := range rows[k][k:] {
				below[k+j] -= factor * v
			}
		}
	}
	for i, r := range slices.Backward(rows) {
		out.Data[i] = (r[n] - dot(r[i+1:n], out.Data[i+1:])) / r[i]
	}
}

func dot(x, y []float64) (sum float64) {
	for i, v := range x {
		sum += v * y[i]
	}
	return sum
}

func cholesky(out wide, in []wide) {
	clear(out.Data)
	for i := range out.Shape[0] {
		l, a := row(out, i), row(in[0], i)
		for j := range i {
			l[j] = (a[j] - dot(l[:j], row(out, j))) / row(out, j)[j]
		}
		l[i] = math.Sqrt(a[i] - dot(l[:i], l))
	}
}

func rfft(out wide, in []wide) {
	z := make([]complex128, len(in[0].Data))
	transform(z, in[0].Data, 1)
	for k, v := range z[:out.Shape[1]] {
		row(out, 0)[k], row(out, 1)[k] = real(v), imag(v)
	}
}

// transform sets z, whose length is a power of 2, to the transform of every stride-th x.
func transform(z []complex128, x []float64, stride int) {
	half := len(z) / 2
	if half == 0 {
		z[0] = complex(x[0], 0)
		return
	}
	transform(z[:half], x, 2*stride)
	transform(z[half:], x[stride:], 2*stride)
	for k := range half {
		odd := z[half+k] * cmplx.Rect(1, -math.Pi*float64(k)/float64(half))
		z[k], z[half+k] = z[k]+odd, z[k]-odd
	}
}

func convolve(out array, in []array) {
	clear(out.Data)
	for i, x := range in[0].Data {
		window := out.Data[i:][:len(in[1].Data)]
		for j, tap := range in[1].Data {
			window[j] += x * tap
		}
	}
}
