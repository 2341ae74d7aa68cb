package neon_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/swell-go/swell/backend/internal/compiler/kerneltest"
	"github.com/swell-go/swell/backend/internal/compiler/neon"
)

// Whole functions must decode, and leave Go's and the platform's registers alone.
func TestFunctionsDecode(t *testing.T) {
	for _, f := range kerneltest.Functions(t, neon.CPU) {
		require.NotRegexp(t, `\b(sp|[xw](18|27|28|29|30))\b`, strings.Join(neon.Listing(t, f.Text), "\n"))
	}
}
