package graph

import (
	"math"

	"github.com/swell-go/swell/internal/mem"
)

// Attr holds the parameters of an operation. Its descriptor says which of them it has.
type Attr struct {
	// Two labels, which change no result.
	Name string // Input, Named
	For  string // a routine: the operation that it was made for, which its errors name

	Ints    []int    // sizes, axes or bounds, as the user gave them
	Axes    AxisSet  // the axes that the operation works along
	Map     []Index  // a view: how it indexes each axis of its argument
	Part    int      // which result, of an operation that has several
	Mode    Mode     // Convolve, Correlate
	Value   float64  // Const, Full; the epsilon of a LayerNorm; the lower bound of a SlowSum
	Data    mem.Addr // Data
	Seed    uint64   // the random operations
	Size    Size     // the value of a Count; the length of a Data or of a Fourier
	Divisor Size     // Fourier: of its terms, unless it is 0
	Start   [2]Size  // Convolution: it starts at the first less the second
	Watches Op       // SlowSum: PlainSum or PlainProd
}

// Attrs is a set of the fields of an Attr.
type Attrs uint16

// The members.
const (
	HasName Attrs = 1 << iota
	HasInts
	HasAxes
	HasMap
	HasPart
	HasMode
	HasValue
	HasData
	HasSeed
	HasSize
	HasDivisor
	HasStart
	HasWatches
)

// Used returns the fields that are not zero, other than the labels.
func (a *Attr) Used() (used Attrs) {
	for i, isSet := range [...]bool{ // in the order of the members
		len(a.Ints) > 0, a.Axes != 0, len(a.Map) > 0, a.Part != 0, a.Mode != 0, math.Float64bits(a.Value) != 0, a.Data.Bits() != 0,
		a.Seed != 0, a.Size != Size{}, a.Divisor != Size{}, a.Start != [2]Size{}, a.Watches != 0,
	} {
		if isSet {
			used |= HasInts << i
		}
	}
	return used
}

// Sizes returns the fields that are sizes, for code that replaces symbols.
func (a *Attr) Sizes() [4]*Size { return [...]*Size{&a.Size, &a.Divisor, &a.Start[0], &a.Start[1]} }
