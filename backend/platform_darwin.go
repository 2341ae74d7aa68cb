package backend

import (
	"sync"

	"github.com/swell-go/swell/backend/internal/compose"
	"github.com/swell-go/swell/backend/internal/kernels/blas"
	"github.com/swell-go/swell/backend/internal/kernels/gemm"
	"github.com/swell-go/swell/internal/tuning"
)

var accelerate = sync.OnceValues(func() (*blas.Library, error) { return blas.Open(blas.AcceleratePath) })

// withPlatformBLAS gives large products to Accelerate.
func withPlatformBLAS(b Backend) Backend {
	parts := compose.PartsOf(b)
	if library, err := accelerate(); err != nil {
		parts.About += ", without Accelerate: " + err.Error()
	} else {
		parts.About, parts.System = parts.About+", and Accelerate for large products", &gemm.System{Gemm: library.Gemm, MinWork: tuning.MinAccelerateWork}
	}
	return compose.New(parts)
}
