package main

import (
	"math"
	"slices"

	"github.com/swell-go/swell/bench/internal/wire"
)

func adam(out array, in []array) {
	n := len(out.Data)
	w, g, m, v := in[0].Data[:n], in[1].Data[:n], in[2].Data[:n], in[3].Data[:n]
	for i := range out.Data {
		root := float32(math.Sqrt(float64(0.999*v[i] + 0.001*g[i]*g[i])))
		out.Data[i] = w[i] - 0.01*(0.9*m[i]+0.1*g[i])/(root+1e-8)
	}
}

func logLoss(out array, in []array) {
	sum := 0.0
	for i, a := range in[0].Data {
		p, y := float64(a)/2, float64(in[1].Data[i])-0.5
		sum += y*math.Log(p) + (1-y)*math.Log(1-p)
	}
	out.Data[0] = float32(-sum / float64(len(in[0].Data)))
}

func cosine(out array, in []array) {
	for r := range out.Data {
		var ab, aa, bb float32
		b := row(in[1], r)
		for j, a := range row(in[0], r) {
			ab, aa, bb = ab+a*b[j], aa+a*a, bb+b[j]*b[j]
		}
		out.Data[r] = ab / float32(math.Sqrt(float64(aa*bb)))
	}
}

func stencil(out array, in []array) {
	x := in[0].Data[:len(out.Data)+2]
	for i := range out.Data {
		out.Data[i] = 0.25*(x[i]+x[i+2]) + 0.5*x[i+1]
	}
}

func wave(out wire.Array[float64], in []wire.Array[float64]) {
	for i, t := range in[0].Data {
		phase := in[1].Data[i]
		out.Data[i] = min(math.Exp(-t)*math.Cos(8*t+phase), 0.1*phase)
	}
}

func swiglu(out array, in []array) {
	for i, a := range in[0].Data {
		out.Data[i] = a * in[1].Data[i] / float32(1+math.Exp(-float64(a)))
	}
}

func minMax(out array, in []array) {
	for r := range out.Shape[0] {
		o, x := row(out, r), row(in[0], r)
		low, high := slices.Min(x), slices.Max(x)
		for j, v := range x {
			o[j] = (v - low) / (high - low)
		}
	}
}

func cross(out array, in []array) {
	for r := range out.Shape[0] {
		o, a, b := row(out, r), row(in[0], r), row(in[1], r)
		o[0], o[1], o[2] = a[1]*b[2]-a[2]*b[1], a[2]*b[0]-a[0]*b[2], a[0]*b[1]-a[1]*b[0]
	}
}

func huber(out wire.Array[float64], in []wire.Array[float64]) {
	sum := 0.0
	for i, a := range in[0].Data {
		if gap := math.Abs(a - in[1].Data[i]); gap < 0.25 {
			sum += 0.5 * gap * gap
		} else {
			sum += 0.25 * (gap - 0.125)
		}
	}
	out.Data[0] = sum
}

func spiral(out array, in []array) {
	for i := range out.Data {
		x, y := float64(in[0].Data[i]), float64(in[1].Data[i])
		out.Data[i] = float32(math.Sqrt(x*x+y*y) * math.Atan2(y, x))
	}
}

func rbf(out array, in []array) {
	for r, a := range in[0].Data {
		o := row(out, r)
		for j, b := range in[1].Data {
			o[j] = float32(math.Exp(float64(-2 * (a - b) * (a - b))))
		}
	}
}
