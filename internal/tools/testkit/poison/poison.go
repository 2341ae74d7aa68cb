// Package poison fills the outputs of a test, before a Run, with a bit pattern that no operation
// produces, and looks for it afterwards. Zeros would hide an element that the engine leaves
// unwritten, or adds to without clearing it.
package poison

import (
	"bytes"
	"encoding/binary"
	"testing"
	"unsafe"

	"github.com/swell-go/swell/internal/mem"
)

// Element is a type that an output can have.
type Element interface {
	~float32 | ~float64 | int | bool
}

// pattern is a quiet NaN in either float type, with a payload that no operation makes. As an
// int it is negative, and none of its bytes is a bool.
var pattern = binary.NativeEndian.AppendUint64(nil, 0xfffda5a5_fffda5a5)

// Make returns n elements of poison.
func Make[E Element](n int) []E {
	data := make([]E, n)
	Fill(data)
	return data
}

// Fill overwrites data with poison.
func Fill[E Element](data []E) {
	for i := range data {
		copy(bytesOf(data[i:]), pattern)
	}
}

// Check fails the test if any element of a result is poison. A comparison of values
// would miss one where it expects NaN, or true.
func Check[E Element](t testing.TB, result []E) {
	t.Helper()
	for i := range result {
		if bytes.HasPrefix(pattern, bytesOf(result[i:])) {
			t.Errorf("element %d of %d was not written, or was computed from what the output held before", i, len(result))
			return
		}
	}
}

// bytesOf returns the memory of the first element.
func bytesOf[E Element](data []E) []byte {
	return mem.Slice[byte](mem.Of(data), int(unsafe.Sizeof(data[0])))
}
