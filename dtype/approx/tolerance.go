package approx

import (
	"fmt"
	"math"
	"strings"

	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/internal/elem"
)

// Tolerance is how far a value may be from the wanted one.
type Tolerance struct {
	amount float64
	unit   unit
}

type unit uint8

const (
	absolute unit = iota
	relative
	lastPlace
)

// Abs allows a difference of up to delta.
func Abs(delta float64) Tolerance { return Tolerance{delta, absolute} }

// Rel allows a difference of up to epsilon times the size of the wanted value.
func Rel(epsilon float64) Tolerance { return Tolerance{epsilon, relative} }

// ULP allows a difference of up to n units in the last place of the wanted value,
// in the type that is compared.
func ULP(n float64) Tolerance { return Tolerance{n, lastPlace} }

// String returns the tolerance as a failure prints it, such as "2 ULP".
func (t Tolerance) String() string {
	return fmt.Sprint(t.amount) + [...]string{absolute: "", relative: " relative", lastPlace: " ULP"}[t.unit]
}

func (t Tolerance) allows(want, got float64, of dtype.DType) bool {
	scale := 1.0
	switch t.unit {
	case relative:
		scale = math.Abs(want)
	case lastPlace:
		format := elem.Of(of).Storage
		digits, least := format.Fraction()+1, format.MinNormal()*format.Epsilon()
		fraction, exponent := math.Frexp(want)
		if scale = least; fraction != 0 {
			scale = max(least, math.Ldexp(1, exponent-digits))
		}
	case absolute:
	}
	return math.Abs(got-want) <= t.amount*scale
}

func scalars[T dtype.Float](tolerances []Tolerance) comparison[T] {
	return func(want, got T) *mismatch {
		w, g := float64(want), float64(got)
		if w == g && math.Signbit(w) == math.Signbit(g) || math.IsNaN(w) && math.IsNaN(g) {
			return nil
		}
		for _, t := range tolerances {
			if !math.IsInf(w, 0) && !math.IsInf(g, 0) && t.allows(w, g, dtype.Of[T]()) {
				return nil
			}
		}
		problem := fmt.Sprintf("got %v, want %v", got, want)
		if len(tolerances) > 0 && !math.IsInf(w, 0) && !math.IsNaN(w) {
			texts := make([]string, len(tolerances))
			for i, t := range tolerances {
				texts[i] = t.String()
			}
			problem += " ± " + strings.Join(texts, " or ")
		}
		return &mismatch{problem: problem}
	}
}
