// Package guard makes slices that lie against an unmapped page, so that a test
// crashes if the engine touches one byte too many.
package guard

import (
	"testing"
	"unsafe"

	"github.com/swell-go/swell/internal/mem"
)

// Side is the end of a slice that the unmapped page is at.
type Side bool

// The sides.
const (
	Before Side = false
	After  Side = true
)

// Copy returns a guarded copy of data that lasts until the test ends.
func Copy[E float32 | float64 | int | bool](t testing.TB, side Side, data []E) []E {
	var element E
	size := len(data) * int(unsafe.Sizeof(element))
	memory := fenced(t, size)
	if side == After && size > 0 {
		memory = memory[len(memory)-size:]
	}
	guarded := mem.Slice[E](mem.Of(memory), len(data))
	copy(guarded, data)
	return guarded
}
