package backend_test

import (
	"os"
	osexec "os/exec"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/sys/unix"

	"github.com/swell-go/swell/backend"
	"github.com/swell-go/swell/dtype/approx"
	"github.com/swell-go/swell/exec"
	"github.com/swell-go/swell/expr"
)

// A process can give up for good the right to make memory executable, as systemd's
// MemoryDenyWriteExecute does. A child does so, before or after it has used Swell.
func TestPortableTakesOver(t *testing.T) {
	when := os.Getenv("SWELL_TEST_REFUSE")
	if when == "" {
		if testing.Short() || len(names()) == 1 {
			t.Skip("starts processes that could generate code")
		}
		for _, when := range []string{"at the start", "later"} {
			child := osexec.CommandContext(t.Context(), os.Args[0], "-test.run=TestPortableTakesOver", "-test.v")
			child.Env = append(os.Environ(), "SWELL_BACKEND=", "SWELL_TEST_REFUSE="+when)
			output, err := child.CombinedOutput()
			require.NoError(t, err, "%s", output)
			t.Logf("%s", output)
		}
		return
	}

	if when == "later" {
		require.NotEqual(t, "portable", backend.Default().Name())
	}
	if err := unix.Prctl(unix.PR_SET_MDWE, unix.PR_MDWE_REFUSE_EXEC_GAIN, 0, 0, 0); err != nil {
		t.Skip("this kernel cannot refuse executable memory:", err)
	}
	y, got := expr.Of([]float64{9}).Sqrt(), []float64{0}
	prog, err := exec.Compile(y)
	require.NoError(t, err)
	require.NoError(t, prog.Run(t.Context(), exec.Out(y, got)))
	approx.Equal(t, 3, got[0])
	assert.Equal(t, "portable (plain Go: cannot map executable memory: permission denied)", prog.Backend().String())
}
