package interp

import "math"

// roundSum returns a + b, rounded once to float32. That emulates a float32 FMA, since the
// product of two float32 is exact in float64. The danger is double rounding: the float64 sum may
// land exactly halfway between two float32. Every such tie has its low 28 bits clear.
func roundSum(a, b float64) float32 {
	if math.Float64bits(a+b)<<36 == 0 {
		return breakTie(a, b)
	}
	return float32(a + b)
}

// roundShortSum is roundSum for an a with few digits. The low bits of the sum are then often
// clear, so roundSum's branch would be mispredicted. This tests that the sum is exact, as it mostly is.
func roundShortSum(a, b float64) float32 {
	if s := a + b; s-a == b && s-b == a {
		return float32(s)
	}
	return breakTie(a, b)
}

// breakTie is the slow path of both. It finds the rounding error of the sum by Knuth's TwoSum,
// and moves a possible tie one step towards the exact sum before it rounds to float32.
func breakTie(a, b float64) float32 {
	sum := a + b
	bPart := sum - a
	missed := (a - (sum - bPart)) + (b - bPart)
	if missed == 0 || math.IsNaN(missed) || math.Float64bits(sum)<<36 != 0 {
		return float32(sum)
	}
	return float32(math.Nextafter(sum, math.Copysign(math.Inf(1), missed)))
}
