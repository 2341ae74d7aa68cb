package main

import "slices"

// A workload is a computation, and the sizes at which it is timed.
type workload struct {
	name   string
	sizes  []int
	elem   element
	layout func(size int) layout
}

// A layout describes the arrays of a workload at one size.
type layout struct {
	out shape
	in  []shape
	// terms is the length of the longest sum, which sets the tolerance of the answer check.
	terms int
	// adjust, if set, gives the value of element i of an input from its draw u in [0.5, 1.5).
	adjust func(input, i int, u float64) float64
}

type shape = []int

var (
	lengths = []int{1 << 12, 1 << 18, 1 << 24}         // in L1 or L2, in L3, in memory
	orders  = []int{16, 64, 256, 1024, 1000, 10000, 1} // the last three are not square
)

// workloads is the table of rows. Our side of each is in graphs.
var workloads = append([]workload{
	{"chain", append([]int{16}, lengths...), f32, vectors(4)},
	{"poly", lengths, f32, vectors(1)},
	{"gelu", lengths, f32, vectors(1)},
	{"blackscholes", lengths, f64, vectors(3)},
	{"haversine", lengths, f64, vectors(2)},
	{"distance", lengths, f32, func(n int) layout {
		return layout{out: shape{}, in: []shape{{n}, {n}}, terms: n}
	}},
	{"softmax", lengths, f32, func(n int) layout {
		x := shape{n / 1024, 1024}
		return layout{out: x, in: []shape{x}, terms: 1024}
	}},
	{"layernorm", lengths, f32, func(n int) layout {
		x := shape{n / 1024, 1024}
		return layout{out: x, in: []shape{x, {1024}, {1024}}, terms: 1024}
	}},
	{"points", lengths, f32, func(n int) layout {
		return layout{out: shape{n / 4}, in: []shape{{n / 4, 3}}, terms: 3}
	}},
	{"standardize", lengths, f32, func(n int) layout {
		x := shape{n / 64, 64}
		return layout{out: x, in: []shape{x}, terms: n / 64}
	}},
	{"adam", lengths, f32, vectors(4)},
	{"logloss", lengths, f32, func(n int) layout {
		return layout{out: shape{}, in: []shape{{n}, {n}}, terms: n}
	}},
	{"cosine", lengths, f32, func(n int) layout {
		x := shape{n / 256, 256}
		return layout{out: shape{n / 256}, in: []shape{x, x}, terms: 256}
	}},
	{"stencil", lengths, f32, func(n int) layout {
		return layout{out: shape{n - 2}, in: []shape{{n}}}
	}},
	{"wave", lengths, f64, vectors(2)},
	{"swiglu", lengths, f32, vectors(2)},
	{"minmax", lengths, f32, func(n int) layout {
		x := shape{n / 128, 128}
		return layout{out: x, in: []shape{x}}
	}},
	{"cross", lengths, f32, func(n int) layout {
		x := shape{n / 4, 3}
		return layout{out: x, in: []shape{x, x}, terms: 2}
	}},
	{"huber", lengths, f64, func(n int) layout {
		return layout{out: shape{}, in: []shape{{n}, {n}}, terms: n}
	}},
	{"spiral", lengths, f32, vectors(2)},
	{"rbf", lengths, f32, func(n int) layout {
		return layout{out: shape{n / 256, 256}, in: []shape{{n / 256}, {256}}}
	}},
	{"sgemm", orders, f32, product},
	{"dgemm", orders, f64, product},
	{"mlp", []int{1, 256}, f32, func(batch int) layout {
		in := []shape{{batch, 784}, {784, 512}, {512}, {512, 10}, {10}}
		return layout{out: shape{batch, 10}, in: in, terms: 784, adjust: centerWeights}
	}},
	{"solve", []int{1024}, f64, func(n int) layout {
		return layout{out: shape{n}, in: []shape{{n, n}, {n}}, terms: n, adjust: dominant(n, 389)}
	}},
	{"cholesky", []int{1024}, f64, func(n int) layout {
		return layout{out: shape{n, n}, in: []shape{{n, n}}, terms: n, adjust: dominant(n, 1)}
	}},
	{"rfft", []int{1024, 65536}, f64, func(n int) layout {
		return layout{out: shape{2, n/2 + 1}, in: []shape{{n}}, terms: n}
	}},
	{"convolve", []int{16, 4096}, f32, func(taps int) layout {
		const samples = 1_000_000
		return layout{out: shape{samples + taps - 1}, in: []shape{{samples}, {taps}}, terms: taps}
	}},
}, functionWorkloads()...)

// groups has the workloads that are summed up together.
var groups = map[string][]string{
	"fused": slices.Concat(withGoPeers, []string{"layernorm", "points", "standardize"}),
	"extra": {"adam", "logloss", "cosine", "stencil", "wave", "minmax"},
	// These show whether the speed is general. One that is tuned on must move to the extra ones.
	"untuned": {"swiglu", "cross", "huber", "spiral", "rbf"},
}

// withGoPeers has the fused workloads on which the Go peers count.
var withGoPeers = []string{"chain", "poly", "gelu", "blackscholes", "haversine", "distance", "softmax"}

// dominant makes a matrix well conditioned, with a large element in each row. That moves
// on by so many columns a row: any step but 1 makes a solver exchange rows.
func dominant(n, step int) func(input, i int, u float64) float64 {
	return func(input, i int, u float64) float64 {
		if input == 0 && i%n == i/n*step%n {
			return u + float64(n)
		}
		return u
	}
}

// vectors is the layout of an element-wise formula with so many inputs.
func vectors(count int) func(int) layout {
	return func(n int) layout { return layout{out: shape{n}, in: slices.Repeat([]shape{{n}}, count)} }
}

// product is m by k times k by n, which are all m but for the odd and skinny shapes.
func product(m int) layout {
	k, n := m, m
	if rest, ok := map[int][2]int{1000: {999, 1001}, 10000: {64, 10}, 1: {784, 512}}[m]; ok {
		k, n = rest[0], rest[1]
	}
	return layout{out: shape{m, n}, in: []shape{{m, k}, {k, n}}, terms: k}
}

// centerWeights moves every input but the first to [-0.1, 0.1). With positive weights the
// Relu would never clip and the softmax would saturate, which hides wrong answers.
func centerWeights(input, _ int, u float64) float64 {
	if input == 0 {
		return u
	}
	return (u - 1) / 5
}
