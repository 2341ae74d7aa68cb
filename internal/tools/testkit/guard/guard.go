// Package guard makes slices that lie against an unmapped page, so that a test
// crashes if the engine touches one byte too many. Each slice has its own mapping,
// with a guard page at either end, and starts or ends right at one of them.
package guard

import (
	"os"
	"testing"
	"unsafe"

	"github.com/swell-go/swell/internal/mem"
	"github.com/swell-go/swell/internal/tuning"
)

// Side is the end of a slice that the unmapped page is at.
type Side bool

// The sides.
const (
	Before Side = false
	After  Side = true
)

// slack leaves room before the unmapped page if SWELL_TEST_SLACK is set. That is for QEMU 7,
// which faults on the lanes that an AVX load masks off. The tail of a loop over short rows
// makes such a load of 32 bytes for each element of a row.
var slack = 32 * tuning.MaxShortRow * min(len(os.Getenv("SWELL_TEST_SLACK")), 1)

// Copy returns a guarded copy of data that lasts until the test ends.
func Copy[E float32 | float64 | int | int64 | bool](t testing.TB, side Side, data []E) []E {
	var element E
	size := len(data) * int(unsafe.Sizeof(element))
	size += slack
	memory := fenced(t, size)
	if side == After && size > 0 {
		memory = memory[len(memory)-size:]
	}
	guarded := mem.Slice[E](mem.Of(memory), len(data))
	copy(guarded, data)
	return guarded
}
