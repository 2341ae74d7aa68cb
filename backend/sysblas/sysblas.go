// Package sysblas runs matrix products on a shared BLAS library, which it loads
// without cgo.
//
//	b, err := sysblas.Open(sysblas.OpenBLAS)
//	prog, err := exec.Config{Backend: b}.Compile(y)
//
// Everything else runs as on backend.Default, and so do the products that a BLAS
// cannot take, such as those of reversed or repeated operands.
//
// The library keeps its own habits: it chooses its threads whatever Config.Threads
// says, its bits may vary with them, and a cancelled Run waits for its call to end.
// Importing this package makes a Linux binary dynamically linked.
package sysblas

import (
	"errors"
	"fmt"
	"runtime"

	"github.com/swell-go/swell/backend"
	"github.com/swell-go/swell/backend/internal/blas"
	"github.com/swell-go/swell/backend/internal/compose"
	"github.com/swell-go/swell/backend/internal/gemm"
)

// The libraries that Open knows by name.
const (
	Accelerate = "accelerate"
	OpenBLAS   = "openblas"
	BLIS       = "blis"
	MKL        = "mkl"
)

// files has the names that each library goes by, by system.
var files = map[string]map[string][]string{
	Accelerate: {"darwin": {blas.AcceleratePath}},
	OpenBLAS: {
		"linux":   {"libopenblas.so.0", "libopenblas.so"},
		"darwin":  {"libopenblas.dylib", "/opt/homebrew/opt/openblas/lib/libopenblas.dylib", "/usr/local/opt/openblas/lib/libopenblas.dylib"},
		"windows": {"libopenblas.dll", "openblas.dll"},
	},
	BLIS: {
		"linux":   {"libblis.so.4", "libblis.so"},
		"darwin":  {"libblis.dylib", "/opt/homebrew/lib/libblis.dylib"},
		"windows": {"libblis.dll"},
	},
	MKL: {
		"linux":   {"libmkl_rt.so.2", "libmkl_rt.so"},
		"darwin":  {"libmkl_rt.dylib"},
		"windows": {"mkl_rt.2.dll", "mkl_rt.dll"},
	},
}

// Open returns a backend on a library: one of the names above, or a path. It checks
// that the library has the symbols, takes 32-bit integers and gets a small product
// right. The library stays loaded until the process ends.
func Open(library string) (backend.Backend, error) {
	name, candidates := "sysblas", []string{library}
	if bySystem, ok := files[library]; ok {
		name, candidates = library, bySystem[runtime.GOOS]
	}
	if library == "" || len(candidates) == 0 {
		return nil, fmt.Errorf("sysblas: there is no library %q on %s", library, runtime.GOOS)
	}
	var failures error
	for _, file := range candidates {
		loaded, err := blas.Open(file)
		if err != nil {
			failures = errors.Join(failures, err)
			continue
		}
		parts := compose.PartsOf(backend.Default())
		parts.Name, parts.About = name, fmt.Sprintf("products on %s, the rest on %s", file, parts.Name)
		parts.System = &gemm.System{Gemm: loaded.Gemm}
		return compose.New(parts), nil
	}
	return nil, fmt.Errorf("sysblas: cannot use %s: %w", library, failures)
}
