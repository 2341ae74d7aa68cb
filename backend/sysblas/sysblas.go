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
// Concurrent Runs take turns at a single-threaded OpenBLAS, which is not thread-safe.
// Importing this package makes a Linux binary dynamically linked.
package sysblas

import (
	"errors"
	"fmt"
	"runtime"

	"github.com/swell-go/swell/backend"
	"github.com/swell-go/swell/backend/internal/compose"
	"github.com/swell-go/swell/backend/internal/kernels/blas"
	"github.com/swell-go/swell/backend/internal/kernels/gemm"
)

// The libraries that Open knows by name.
const (
	Accelerate = "accelerate"
	OpenBLAS   = "openblas"
	BLIS       = "blis"
	MKL        = "mkl"
)

// files has the names that each library goes by, by system, the preferred one first.
// Threaded builds come before the plain name, which on Fedora is a single-threaded one.
// The name without a version is often installed only with the headers.
var files = map[string]map[string][]string{
	Accelerate: {"darwin": {blas.AcceleratePath}, "ios": {blas.AcceleratePath}},
	OpenBLAS: {
		"linux":   {"libopenblasp.so.0", "libopenblaso.so.0", "libopenblas.so.0", "libopenblas.so"},
		"darwin":  {"libopenblas.dylib", "/opt/homebrew/opt/openblas/lib/libopenblas.dylib", "/usr/local/opt/openblas/lib/libopenblas.dylib"},
		"windows": {"libopenblas.dll", "openblas.dll"},
	},
	BLIS: {
		"linux":   {"libblis-mt.so.5", "libblis-mt.so.4", "libblis.so.5", "libblis.so.4", "libblis.so.3", "libblis-mt.so", "libblis.so"},
		"darwin":  {"libblis.dylib", "/opt/homebrew/lib/libblis.dylib", "/usr/local/lib/libblis.dylib"},
		"windows": {"libblis.dll", "libblis.4.dll"},
	},
	MKL: {
		"linux":   {"libmkl_rt.so.3", "libmkl_rt.so.2", "libmkl_rt.so.1", "libmkl_rt.so"},
		"darwin":  {"libmkl_rt.2.dylib", "libmkl_rt.1.dylib", "libmkl_rt.dylib"},
		"windows": {"mkl_rt.3.dll", "mkl_rt.2.dll", "mkl_rt.1.dll", "mkl_rt.dll"},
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
