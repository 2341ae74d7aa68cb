package product

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
)

func ones(rows, cols int) *Matrix[float64] {
	return &Matrix[float64]{Data: slices.Repeat([]float64{1}, rows*cols), Shape: [2]int{rows, cols}, Strides: [2]int{cols, 1}}
}

func TestSwellTakesOnlyWhatItWins(t *testing.T) {
	diagonal := ones(200, 200)
	for i := range diagonal.Data {
		if i%201 != 0 {
			diagonal.Data[i] = 0
		}
	}
	assert.False(t, TakesGemm(ones(16, 16), ones(16, 16)), "small")
	assert.False(t, TakesGemm(ones(1, 9000), ones(9000, 4)), "thin")
	assert.False(t, TakesGemm(diagonal, ones(200, 200)), "sparse")
	assert.False(t, WinsGemv[float32](100, 100, true), "small")
	assert.False(t, WinsGemv[float64](1000, 1000, false), "strided")

	assert.Equal(t, generatesCode(), TakesGemm(ones(64, 64), ones(64, 64)))
	assert.Equal(t, generatesCode(), TakesGemm(ones(4, 512), ones(512, 512)))
	assert.Equal(t, generatesCode(), WinsGemv[float64](1000, 1000, true))
}
