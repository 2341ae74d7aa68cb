//go:build amd64

package execmem

import (
	"bytes"
	"os"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/swell-go/swell/internal/mem"
)

func TestHolesCostNoMappings(t *testing.T) {
	cache.Lock()
	defer cache.Unlock()
	mappings := func() int {
		text, err := os.ReadFile("/proc/self/maps")
		require.NoError(t, err)
		assert.NotContains(t, string(text), " rwx")
		return bytes.Count(text, []byte(" r-xp"))
	}
	before, functions, result := mappings(), make([][]byte, 2000), make([]byte, 1<<20)
	put := func(i int, value byte) {
		var err error
		functions[i], err = mapCode([]byte{0xC6, 0x07, value, 0xC3}) // MOVB $value, (DI); RET
		require.NoError(t, err)
	}
	for i := range functions {
		put(i, 1)
	}
	for i := 0; i < len(functions); i += 2 {
		unmapCode(functions[i])
	}
	assert.Less(t, mappings(), before+20)
	for i := 0; i < len(functions); i += 2 {
		put(i, 0)
	}
	for i, f := range functions {
		call(mem.Of(f).Bits(), mem.Of(result).Bits())
		require.EqualValues(t, i%2, result[0])
		unmapCode(f)
	}
	assert.LessOrEqual(t, mappings(), before)
}
