//go:build amd64 || arm64

package backend_test

import (
	"bytes"
	"os"
	osexec "os/exec"
	"runtime"
	"testing"
	"unsafe"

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

// killOnExecutableMemory installs a seccomp filter that kills the process if it asks for
// executable memory.
func killOnExecutableMemory() error {
	const (
		load, equals, hasBit, answer = unix.BPF_LD | unix.BPF_W | unix.BPF_ABS, unix.BPF_JMP | unix.BPF_JEQ, unix.BPF_JMP | unix.BPF_JSET, unix.BPF_RET
		callNumber, thirdArgument    = 0, 32 // offsets in struct seccomp_data
	)
	filter := []unix.SockFilter{
		{Code: load, K: callNumber},
		{Code: equals, K: unix.SYS_MPROTECT, Jt: 1},
		{Code: equals, K: unix.SYS_MMAP, Jf: 3},
		{Code: load, K: thirdArgument},
		{Code: hasBit, K: unix.PROT_EXEC, Jf: 1},
		{Code: answer, K: unix.SECCOMP_RET_KILL_PROCESS},
		{Code: answer, K: unix.SECCOMP_RET_ALLOW},
	}
	runtime.LockOSThread() // the two calls must come from one thread
	defer runtime.UnlockOSThread()
	if err := unix.Prctl(unix.PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0); err != nil {
		return err
	}
	program := unix.SockFprog{Len: uint16(len(filter)), Filter: &filter[0]}
	if _, _, errno := unix.Syscall(unix.SYS_SECCOMP, unix.SECCOMP_SET_MODE_FILTER, unix.SECCOMP_FILTER_FLAG_TSYNC, uintptr(unsafe.Pointer(&program))); errno != 0 {
		return errno
	}
	return nil
}

func TestPortableNeverAsksForExecutableMemory(t *testing.T) {
	how := os.Getenv("SWELL_TEST_KILL")
	if how == "" {
		if testing.Short() || len(names()) == 1 {
			t.Skip("starts processes that could generate code")
		}
		run := func(environment ...string) error {
			child := osexec.CommandContext(t.Context(), os.Args[0], "-test.run="+t.Name(), "-test.v")
			child.Env = append(os.Environ(), environment...)
			output, err := child.CombinedOutput()
			if bytes.Contains(output, []byte("--- SKIP")) {
				t.Skipf("%s", output)
			}
			t.Logf("%s", output)
			return err
		}
		require.ErrorContains(t, run("SWELL_TEST_KILL=default", "SWELL_BACKEND="), "bad system call", "the filter works")
		require.NoError(t, run("SWELL_TEST_KILL=default", "SWELL_BACKEND=Portable"))
		require.NoError(t, run("SWELL_TEST_KILL=config", "SWELL_BACKEND="))
		return
	}

	if err := killOnExecutableMemory(); err != nil {
		t.Skip("this kernel has no seccomp filters:", err)
	}
	var config exec.Config
	if how == "config" {
		config.Backend = backend.Portable()
	} else {
		assert.Equal(t, []string{"portable"}, names())
	}
	m := expr.Of([]float64{1, 2, 3, 4}, 2, 2)
	y, got := m.MatMul(m.Inv()).Sum(), []float64{0}
	prog, err := config.Compile(y)
	require.NoError(t, err)
	require.NoError(t, prog.Run(t.Context(), exec.Out(y, got)))
	approx.Equal(t, 2, got[0], approx.Abs(1e-14))
}
