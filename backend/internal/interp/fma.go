package interp

import (
	"math"

	"github.com/swell-go/swell/internal/mem"
)

func fma64(l lanes) {
	dst, ys, zs := mem.Slice[float64](l.d, l.n), mem.Slice[float64](l.y, l.n), mem.Slice[float64](l.z, l.n)
	for i, x := range mem.Slice[float64](l.x, l.n) {
		dst[i] = math.FMA(x, ys[i], zs[i])
	}
}

// fma32 works in float64, where the product is exact. Rounding the sum twice
// could only go wrong if the first rounding lands on a tie of the second, and
// every such tie has its low 28 bits clear.
func fma32(l lanes) {
	dst, ys, zs := mem.Slice[float32](l.d, l.n), mem.Slice[float32](l.y, l.n), mem.Slice[float32](l.z, l.n)
	for i, x := range mem.Slice[float32](l.x, l.n) {
		product, z := float64(x)*float64(ys[i]), float64(zs[i])
		sum := product + z
		if math.Float64bits(sum)&(1<<28-1) == 0 {
			sum = breakTie(sum, product, z)
		}
		dst[i] = float32(sum)
	}
}

// breakTie moves the rounded sum of a and b one step towards the exact sum.
func breakTie(sum, a, b float64) float64 {
	bPart := sum - a
	missed := (a - (sum - bPart)) + (b - bPart)
	if missed == 0 || math.IsNaN(missed) {
		return sum
	}
	return math.Nextafter(sum, math.Copysign(math.Inf(1), missed))
}
