//go:build amd64 && !ios && (unix || windows)

package execmem

import (
	"runtime"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/swell-go/swell/internal/mem"
)

func TestCodeIsSharedAndThenUnmapped(t *testing.T) {
	text := []byte{0xC6, 0x07, 42, 0xC3} // MOVB $42, (DI); RET
	code, err := Load(text)
	require.NoError(t, err)
	again, err := Load(text)
	require.NoError(t, err)
	assert.Same(t, code, again)

	result := make([]byte, 1<<20) // too large for the stack, which may move
	code.Call(mem.Of(result))
	assert.EqualValues(t, 42, result[0])

	require.Eventually(t, func() bool {
		runtime.GC()
		cache.Lock()
		defer cache.Unlock()
		return len(cache.byText) == 0
	}, time.Minute, time.Millisecond)
}
