package expr_test

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/swell-go/swell/expr"
)

// The results are NumPy's.
func TestCentring(t *testing.T) {
	for _, c := range []struct{ x, k, convolved, correlated []float64 }{
		{[]float64{1, 2, 3, 4, 5}, []float64{1, 10}, []float64{1, 12, 23, 34, 45}, []float64{10, 21, 32, 43, 54}},
		{[]float64{1, 10}, []float64{1, 2, 3, 4, 5}, []float64{1, 12, 23, 34, 45}, []float64{54, 43, 32, 21, 10}},
		{[]float64{1, 2, 3}, []float64{1, 10, 100, 1000}, []float64{12, 123, 1230, 2300}, []float64{2100, 3210, 321, 32}},
	} {
		tr, x := given[float64](t, c.x)
		expect(tr, x.Convolve(expr.Of(c.k), expr.ModeSame), arrayOf(c.convolved, len(c.convolved)))
		expect(tr, x.Correlate(expr.Of(c.k), expr.ModeSame), arrayOf(c.correlated, len(c.correlated)))
	}
}

func TestHowFarANaNSpreads(t *testing.T) {
	const at = 10_000
	signal := slices.Repeat([]float64{1}, 2*at)
	signal[at] = math.NaN()
	for length, reach := range map[int]int{128: 1, 129: 16} {
		tr, x := given[float32](t, signal)
		for r := range results(tr, x.Convolve(expr.Full[float32](1, length), expr.ModeFull)) {
			for i, v := range r[0].Data {
				if at <= i && i < at+length {
					require.True(t, isNaN(v), "result %d of %d taps", i, length)
				} else if i < at-(reach-1)*length || i >= at+reach*length {
					require.False(t, isNaN(v), "result %d of %d taps", i, length)
				}
			}
		}
	}
}
