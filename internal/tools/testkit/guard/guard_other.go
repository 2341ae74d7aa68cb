//go:build !unix

package guard

import "testing"

// fenced has no fence here, so only the values are tested.
func fenced(_ testing.TB, size int) []byte { return make([]byte, (size/8+2)*8) }
