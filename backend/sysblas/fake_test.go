//go:build (darwin || linux) && (amd64 || arm64)

package sysblas_test

import (
	"math"
	"os"
	osexec "os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/swell-go/swell/backend"
	"github.com/swell-go/swell/backend/sysblas"
	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/dtype/approx"
	"github.com/swell-go/swell/exec"
	"github.com/swell-go/swell/expr"
)

// buildFake compiles testdata/fake.c with the given flaws, and returns the library's path.
func buildFake(t *testing.T, flaws ...string) string {
	t.Helper()
	if _, err := osexec.LookPath("cc"); err != nil || testing.Short() {
		t.Skip("builds libraries with a C compiler")
	}
	path := filepath.Join(t.TempDir(), "libfake.so")
	output, err := osexec.CommandContext(t.Context(), "cc", append(flaws, "-shared", "-fPIC", "-o", path, "testdata/fake.c")...).CombinedOutput()
	require.NoError(t, err, "%s", output)
	return path
}

// checkProduct multiplies matrices of ones into a result that holds NaNs. Its rows have a
// gap between them, which must be left alone.
func checkProduct[T dtype.Float](t *testing.T, b backend.Backend, m, n int) {
	t.Helper()
	const k = 5
	left, right := expr.Matrix[T]("left", expr.Any, k), expr.Matrix[T]("right", k, expr.Any)
	y := left.MatMul(right)
	prog, err := exec.Config{Backend: b}.Compile(y)
	if !assert.NoError(t, err) {
		return
	}
	nan, ones := T(math.NaN()), slices.Repeat([]T{1}, k*max(m, n))
	got := slices.Repeat([]T{nan}, m*(n+1))
	assert.NoError(t, prog.Run(t.Context(),
		exec.In(left, ones[:m*k]), exec.In(right, ones[:k*n]), exec.OutStrided(y, got, 0, []int{m, n}, []int{n + 1, 1})))
	approx.EqualSlice(t, slices.Repeat(append(slices.Repeat([]T{k}, n), nan), m), got, approx.Abs(0))
}

func TestUnusableLibrariesAreRefused(t *testing.T) {
	for flaw, want := range map[string]string{
		"-DNO_DGEMM":             "is not a BLAS: it has no symbol dgemm_",
		"-DINTEGER=long long":    "it is built with 64-bit integers",
		"-DNAME(name)=name##64_": "it is built with 64-bit integers",
		"-DWRONG":                "gives a wrong answer for a small product",
	} {
		_, err := sysblas.Open(buildFake(t, flaw))
		assert.ErrorContains(t, err, want)
	}
}

func TestStaleNaNsDoNotReachTheResult(t *testing.T) {
	b, err := sysblas.Open(buildFake(t, "-DREADS_C"))
	require.NoError(t, err)
	for _, size := range [][2]int{{1, 40}, {40, 1}, {1, 1}, {7, 9}} {
		checkProduct[float32](t, b, size[0], size[1])
		checkProduct[float64](t, b, size[0], size[1])
	}
}

// Each goroutine opens the library for itself, so the limit must hold across backends.
func TestOpenBLASGetsNoMoreCallersThanItTakes(t *testing.T) {
	for build, flaws := range map[string][]string{
		"single-threaded": {"-DPARALLEL=0", "-DCALLERS=1"},
		"threaded":        {"-DPARALLEL=1", "-DCALLERS=25"},
	} {
		t.Run(build, func(t *testing.T) {
			path := buildFake(t, flaws...)
			defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(64))
			var group sync.WaitGroup
			for range 64 {
				group.Go(func() {
					if b, err := sysblas.Open(path); assert.NoError(t, err) {
						checkProduct[float32](t, b, 7, 9)
					}
				})
			}
			group.Wait()
		})
	}
}

// The loader reads LD_LIBRARY_PATH only at the start, so a child opens the library.
func TestLibrariesAreFoundUnderTheirFileNames(t *testing.T) {
	if library := os.Getenv("SWELL_TEST_OPEN"); library != "" {
		b, err := sysblas.Open(library)
		require.NoError(t, err)
		t.Log(b)
		return
	}
	if runtime.GOOS != "linux" {
		t.Skip("tries Linux's names")
	}
	fake := buildFake(t)
	for library, installed := range map[string][]string{ // the first is the one to use
		sysblas.OpenBLAS: {"libopenblasp.so.0", "libopenblas.so.0"},
		sysblas.BLIS:     {"libblis-mt.so.5", "libblis.so.5"},
		sysblas.MKL:      {"libmkl_rt.so.3", "libmkl_rt.so.2"},
	} {
		dir := t.TempDir()
		for _, file := range installed {
			require.NoError(t, os.Symlink(fake, filepath.Join(dir, file)))
		}
		child := osexec.CommandContext(t.Context(), os.Args[0], "-test.run="+t.Name(), "-test.v")
		child.Env = append(os.Environ(), "LD_LIBRARY_PATH="+dir, "SWELL_TEST_OPEN="+library)
		output, err := child.CombinedOutput()
		require.NoError(t, err, "%s", output)
		assert.Contains(t, string(output), "products on "+installed[0])
	}
}
