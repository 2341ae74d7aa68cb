package accuracy

import (
	"context"
	"errors"
	"math"
	"runtime"
	"sync"

	"github.com/swell-go/swell/exec"
	"github.com/swell-go/swell/expr"
)

// Sweep returns the worst error of a function of one argument, on the default
// backend, over every stride-th float32. Its oracle is the same function in float64,
// which Measure vouches for, and for a share of the arguments Go's math as well.
func Sweep(ctx context.Context, f Function, stride uint64) (worst Worst, err error) {
	const batch, share = 1 << 14, 61
	x := expr.Vector[float32]("x", batch)
	wide := expr.Cast[float64](x)
	y, oracle := Apply(f, x, x), Apply(f, wide, wide)
	prog, err := exec.Config{Threads: 1}.Compile(y)
	if err != nil {
		return Worst{}, err
	}
	oracleProg, err := exec.Config{Threads: 1}.Compile(oracle)
	if err != nil {
		return Worst{}, err
	}
	workers := uint64(runtime.GOMAXPROCS(0))
	worsts, errs := make([]Worst, workers), make([]error, workers)
	var group sync.WaitGroup
	for w := range workers {
		group.Go(func() {
			in, out, want := make([]float32, batch), make([]float32, batch), make([]float64, batch)
			for first := w * batch; first*stride < 1<<32 && errs[w] == nil; first += workers * batch {
				for i := range in {
					in[i] = math.Float32frombits(uint32((first + uint64(i)) * stride))
				}
				errs[w] = errors.Join(prog.Run(ctx, exec.In(x, in), exec.Out(y, out)), oracleProg.Run(ctx, exec.In(x, in), exec.Out(oracle, want)))
				for i, v := range in {
					ulp := distance32(out[i], want[i])
					if i%share == 0 {
						ulp = max(ulp, distance32(out[i], f.Float64(float64(v), 0)))
					}
					if ulp > worsts[w].ULP {
						worsts[w] = Worst{ULP: ulp, X: float64(v)}
					}
				}
			}
		})
	}
	group.Wait()
	for w := range workers {
		if errs[w] != nil {
			return Worst{}, errs[w]
		}
		if worsts[w].ULP > worst.ULP {
			worst = worsts[w]
		}
	}
	return worst, nil
}

// distance32 is distance, made quick for a float32 and a float64 truth.
func distance32(got float32, want float64) float64 {
	g := float64(got)
	switch {
	case math.IsNaN(g) && math.IsNaN(want), math.IsInf(g, 0) && got == float32(want):
		return 0
	case math.IsNaN(g) || math.IsNaN(want) || math.Signbit(g) != math.Signbit(want):
		return math.Inf(1)
	case math.IsInf(g, 0):
		g = math.Copysign(0x1p128, g)
	}
	exponent := min(max(int(math.Float64bits(want)>>52&0x7FF)-1023, -126), 127)
	return math.Abs(g-want) * math.Float64frombits(uint64(1023+23-exponent)<<52)
}
