package backend_test

import (
	"os"
	osexec "os/exec"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/swell-go/swell/backend"
	"github.com/swell-go/swell/backend/internal/conformance"
	"github.com/swell-go/swell/dtype/approx"
	"github.com/swell-go/swell/exec"
	"github.com/swell-go/swell/expr"
)

func names() (names []string) {
	for _, b := range backend.Available() {
		names = append(names, b.Name())
	}
	return names
}

func TestEnvironmentChooses(t *testing.T) {
	t.Setenv("SWELL_BACKEND", "")
	assert.Equal(t, names()[0], backend.Default().Name())
	assert.Equal(t, backend.Portable().Name(), names()[len(names())-1])
	for _, name := range names() {
		t.Setenv("SWELL_BACKEND", strings.ToUpper(name))
		assert.Equal(t, name+" (set by SWELL_BACKEND)", backend.Default().String())
	}
	t.Setenv("SWELL_BACKEND", "quantum")
	_, err := exec.Eval(expr.Const(1.0))
	require.ErrorContains(t, err, `SWELL_BACKEND is "quantum", but the backends that work here are `+names()[0])
}

// TestDefaultWorks is also what TestMaskedFeatures runs in another process.
func TestDefaultWorks(t *testing.T) {
	got, err := exec.Eval(expr.Of([]float64{0, 1, 2}).Exp().Sum())
	require.NoError(t, err)
	approx.EqualSlice(t, []float64{11.107337927389695}, got.Data, approx.ULP(2))
	t.Logf("default: %s", backend.Default().Name())
}

func TestMaskedFeatures(t *testing.T) {
	if runtime.GOARCH != "amd64" || testing.Short() {
		t.Skip("starts processes with x86 features masked")
	}
	next := "portable"
	if slices.Contains(names(), "avx2") {
		next = "avx2"
	}
	for feature, want := range map[string]string{"avx512f": next, "avx512vl": next, "avx2": "portable", "fma": "portable"} {
		child := osexec.CommandContext(t.Context(), os.Args[0], "-test.run=TestDefaultWorks", "-test.v")
		child.Env = append(os.Environ(), "SWELL_BACKEND=", "GODEBUG=cpu."+feature+"=off")
		output, err := child.CombinedOutput()
		require.NoError(t, err, "%s", output)
		assert.Contains(t, string(output), "default: "+want, "without %s", feature)
	}
}

func TestConformance(t *testing.T) {
	for _, b := range backend.Available() {
		t.Run(b.Name(), func(t *testing.T) {
			t.Parallel()
			conformance.Run(t, b)
		})
	}
}
