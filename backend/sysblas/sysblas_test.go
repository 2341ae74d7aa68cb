package sysblas_test

import (
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/swell-go/swell/backend"
	"github.com/swell-go/swell/backend/internal/compose"
	"github.com/swell-go/swell/backend/internal/conformance"
	"github.com/swell-go/swell/backend/internal/kernels/gemm"
	"github.com/swell-go/swell/backend/sysblas"
	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/internal/mem"
)

// SWELL_TEST_BLAS lists the libraries that must be there. Any other may be missing.
func TestConformance(t *testing.T) {
	for _, name := range []string{sysblas.Accelerate, sysblas.OpenBLAS, sysblas.BLIS, sysblas.MKL} {
		t.Run(name, func(t *testing.T) {
			b, err := sysblas.Open(name)
			if err != nil && !strings.Contains(os.Getenv("SWELL_TEST_BLAS"), name) {
				t.Skip(err)
			}
			require.NoError(t, err)
			assert.Equal(t, name, b.Name())

			counted, calls := counting(b)
			conformance.Run(t, counted)
			assert.Greater(t, *calls, 10, "the library does the work")
		})
	}
}

func counting(b backend.Backend) (_ backend.Backend, calls *int) {
	parts, calls := compose.PartsOf(b), new(0)
	library := parts.System.Gemm
	var lock sync.Mutex
	parts.System = &gemm.System{Gemm: func(t dtype.DType, m, n, k int, a, b, c mem.Block) {
		library(t, m, n, k, a, b, c)
		lock.Lock()
		defer lock.Unlock()
		*calls++
	}}
	return compose.New(parts), calls
}

func TestMissingLibraries(t *testing.T) {
	for _, library := range []string{"", filepath.Join(t.TempDir(), "libnothing.so")} {
		_, err := sysblas.Open(library)
		require.ErrorContains(t, err, library)
	}
}
