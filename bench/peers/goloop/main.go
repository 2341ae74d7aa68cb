// Goloop is the peer "go-loop": each workload as the plain loop a Go programmer would write.
// Long sums are kept in float64, since one float32 accumulator would lose the answer.
package main

import (
	"math"
	"runtime"
	"slices"

	"github.com/swell-go/swell/bench/internal/wire"
)

type array = wire.Array[float32]

func main() {
	wire.Serve("plain loops, "+runtime.Version(), withFunctions(map[string]wire.Setup{
		"chain":        wire.Direct(chain),
		"poly":         wire.Direct(poly),
		"gelu":         wire.Direct(gelu),
		"blackscholes": wire.Direct(blackScholes),
		"haversine":    wire.Direct(haversine),
		"distance":     wire.Direct(distance),
		"softmax":      wire.Direct(softmax),
		"layernorm":    wire.Direct(layernorm),
		"points":       wire.Direct(points),
		"standardize":  wire.Direct(standardize),
		"adam":         wire.Direct(adam),
		"logloss":      wire.Direct(logLoss),
		"cosine":       wire.Direct(cosine),
		"stencil":      wire.Direct(stencil),
		"wave":         wire.Direct(wave),
		"swiglu":       wire.Direct(swiglu),
		"minmax":       wire.Direct(minMax),
		"cross":        wire.Direct(cross),
		"huber":        wire.Direct(huber),
		"spiral":       wire.Direct(spiral),
		"rbf":          wire.Direct(rbf),
		"sgemm":        wire.Direct(gemm[float32]),
		"dgemm":        wire.Direct(gemm[float64]),
		"mlp":          wire.Direct(mlp),
		"solve":        wire.Direct(solve),
		"cholesky":     wire.Direct(cholesky),
		"rfft":         wire.Direct(rfft),
		"convolve":     wire.Direct(convolve),
	}))
}

func row[T wire.Float](a wire.Array[T], r int) []T {
	return a.Data[r*a.Shape[1]:][:a.Shape[1]]
}

func chain(out array, in []array) {
	n := len(out.Data)
	a, b, c, d := in[0].Data[:n], in[1].Data[:n], in[2].Data[:n], in[3].Data[:n]
	for i := range out.Data {
		out.Data[i] = 2*a[i] + 3*b[i]*c[i] - d[i]
	}
}

func poly(out array, in []array) {
	for i, x := range in[0].Data[:len(out.Data)] {
		out.Data[i] = (((((((x*(1./9)+1./8)*x+1./7)*x+1./6)*x+1./5)*x+1./4)*x+1./3)*x+1./2)*x + 1
	}
}

func distance(out array, in []array) {
	a, b := in[0].Data, in[1].Data
	sum := 0.0
	for i := range a {
		d := a[i] - b[i]
		sum += float64(d * d)
	}
	out.Data[0] = float32(math.Sqrt(sum))
}

func softmax(out array, in []array) {
	for r := range out.Shape[0] {
		o, x := row(out, r), row(in[0], r)
		top, sum := slices.Max(x), 0.0
		for j := range o {
			e := math.Exp(float64(x[j] - top))
			o[j] = float32(e)
			sum += e
		}
		scale := float32(1 / sum)
		for j := range o {
			o[j] *= scale
		}
	}
}

func layernorm(out array, in []array) {
	gain, bias := in[1].Data, in[2].Data
	for r := range out.Shape[0] {
		o, x := row(out, r), row(in[0], r)
		var sum, squares float32
		for _, v := range x {
			sum += v
		}
		mean := sum / float32(len(x))
		for _, v := range x {
			squares += (v - mean) * (v - mean)
		}
		scale := float32(1 / math.Sqrt(float64(squares)/float64(len(x))+1e-5))
		for j, v := range x {
			o[j] = (v-mean)*scale*gain[j] + bias[j]
		}
	}
}

func points(out array, in []array) {
	xyz := in[0].Data
	for r := range out.Data {
		p := xyz[3*r : 3*r+3]
		out.Data[r] = float32(math.Sqrt(float64(p[0]*p[0] + p[1]*p[1] + p[2]*p[2])))
	}
}

func standardize(out array, in []array) {
	x, rows := in[0], out.Shape[0]
	mean, scale := make([]float64, out.Shape[1]), make([]float64, out.Shape[1])
	for r := range rows {
		for j, v := range row(x, r) {
			mean[j] += float64(v)
		}
	}
	for j := range mean {
		mean[j] /= float64(rows)
	}
	for r := range rows {
		for j, v := range row(x, r) {
			d := float64(v) - mean[j]
			scale[j] += d * d
		}
	}
	for j, squares := range scale {
		scale[j] = math.Sqrt(float64(rows) / squares)
	}
	for r := range rows {
		o := row(out, r)
		for j, v := range row(x, r) {
			o[j] = float32((float64(v) - mean[j]) * scale[j])
		}
	}
}

func gemm[T wire.Float](out wire.Array[T], in []wire.Array[T]) {
	clear(out.Data)
	addProduct(out, in[0], in[1])
}

func addProduct[T wire.Float](out, a, b wire.Array[T]) {
	for r := range out.Shape[0] {
		o := row(out, r)
		for k, factor := range row(a, r) {
			for j, v := range row(b, k)[:len(o)] {
				o[j] += factor * v
			}
		}
	}
}

func mlp(out array, in []array) {
	x, w1, b1, w2, b2 := in[0], in[1], in[2], in[3], in[4]
	hidden := array{Data: slices.Repeat(b1.Data, x.Shape[0]), Shape: []int{x.Shape[0], len(b1.Data)}}
	addProduct(hidden, x, w1)
	for i, v := range hidden.Data {
		hidden.Data[i] = max(v, 0)
	}
	for r := range out.Shape[0] {
		copy(row(out, r), b2.Data)
	}
	addProduct(out, hidden, w2)
	softmax(out, []array{out})
}
