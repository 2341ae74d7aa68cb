package swelltensor_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"
	"gorgonia.org/tensor"

	"github.com/swell-go/swell/exec/swelltensor"
)

// Each case runs on the standard engine and then on Swell's, which should never be the slower.
func BenchmarkEngine(b *testing.B) {
	for _, n := range []int{4, 16, 32, 100, 512} {
		a, c, x, y := counting(n, n), counting(n, n), counting(n), counting(n)
		for _, engine := range []interface {
			tensor.MatMuler
			tensor.MatVecMuler
		}{tensor.StdEng{}, swelltensor.Engine{}} {
			run := func(name string, multiply func(a, b, c tensor.Tensor) error, right, result tensor.Tensor) {
				b.Run(fmt.Sprintf("%s/%d/%T", name, n, engine), func(b *testing.B) {
					err := multiply(a, right, result) // the first use compiles
					for b.Loop() {
						err = multiply(a, right, result)
					}
					require.NoError(b, err)
				})
			}
			run("MatMul", engine.MatMul, a, c)
			run("MatVecMul", engine.MatVecMul, x, y)
		}
	}
}
