package interp

import "math"

// roundSum returns a + b, rounded once to float32. That makes an FMA, as the product of two
// float32 is exact in float64. Rounding twice could only go wrong if the first lands on a tie
// of the second, and every such tie has its low 28 bits clear.
func roundSum(a, b float64) float32 {
	if math.Float64bits(a+b)<<36 == 0 {
		return breakTie(a, b)
	}
	return float32(a + b)
}

// roundShortSum is roundSum for an a with few digits. The sum then often looks like a tie, which
// no CPU can predict, but is seldom inexact.
func roundShortSum(a, b float64) float32 {
	if s := a + b; s-a == b && s-b == a {
		return float32(s)
	}
	return breakTie(a, b)
}

// breakTie rounds by way of the sum, moved one step towards the exact sum if it may be a tie.
func breakTie(a, b float64) float32 {
	sum := a + b
	bPart := sum - a
	missed := (a - (sum - bPart)) + (b - bPart)
	if missed == 0 || math.IsNaN(missed) || math.Float64bits(sum)<<36 != 0 {
		return float32(sum)
	}
	return float32(math.Nextafter(sum, math.Copysign(math.Inf(1), missed)))
}
