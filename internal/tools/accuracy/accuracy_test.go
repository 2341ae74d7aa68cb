package accuracy

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/swell-go/swell/backend"
	"github.com/swell-go/swell/dtype/approx"
	"github.com/swell-go/swell/internal/tools/precise"
)

func TestEveryFunctionKeepsItsBound(t *testing.T) {
	count, backends := 2000, backend.Available()
	if testing.Short() {
		count = 100
	}
	for _, f := range Functions {
		t.Run(f.Name, func(t *testing.T) {
			t.Parallel()
			narrow, err := Measure[float32](t.Context(), f, backends, count)
			require.NoError(t, err)
			wide, err := Measure[float64](t.Context(), f, backends, count)
			require.NoError(t, err)
			for i, worst := range append(narrow, wide...) {
				assert.LessOrEqual(t, worst.ULP, f.Bound, "on %s: %+v", backends[i%len(backends)].Name(), worst)
			}
			if !f.Binary {
				worst, err := Sweep(t.Context(), f, 1<<32/uint64(count*50)+1)
				require.NoError(t, err)
				assert.LessOrEqual(t, worst.ULP, f.Bound, "in a sweep: %+v", worst)
			}
		})
	}
}

// The oracle shares its series with the fitted polynomials, so it is held against
// Go's math where that is sound, and against known values where it is not.
func TestOracle(t *testing.T) {
	for _, f := range Functions {
		for _, x := range []float64{-5.3, -0.7, -0.01, 0.2, 0.8, 1.7, 4.5, 19} {
			approx.Equal(t, f.Float64(x, 3), Rounded(f.Name, x, 3), approx.Rel(1e-13))
		}
	}
	approx.Equal(t, -744.4400719213812, Rounded("Log", 5e-324, 0))
	approx.Equal(t, 1.3549863193146328e308, Rounded("Exp", 709.5, 0))
	approx.Equal(t, -0.8522008497671888, Rounded("Sin", 1e22, 0))
	approx.Equal(t, math.Pi, precise.Pi().Float64())
}

func TestDistance(t *testing.T) {
	third := truth{value: precise.Of(1).Div(precise.Of(3))}
	approx.Equal(t, 1.0/3, distance(float32(1.0/3), third), approx.Abs(1e-9))
	approx.Equal(t, 1.0/3, distance32(1.0/3, 1.0/3), approx.Abs(1e-6))
	approx.Equal(t, 2, distance(1+0x1p-51, truth{special: 1, exact: true}))
	approx.Equal(t, 1, distance(math.Inf(1), truth{value: precise.Of(math.MaxFloat64)}))
	approx.Equal(t, 3, distance(2e-323, truth{value: precise.Of(5e-324)}))
	for _, wrong := range []float64{math.NaN(), math.Copysign(0, -1), 5e-324} {
		approx.Equal(t, math.Inf(1), distance(wrong, truth{exact: true}))
	}
}
