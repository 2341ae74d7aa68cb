package main

import (
	"context"
	"io"
	"os"
	"os/exec"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/sys/unix"
)

// These tests need the command in a process of its own. The test binary stands in for it.

const asCommand = "SWELL_TEST_AS_COMMAND"

func TestMain(m *testing.M) {
	if os.Getenv(asCommand) != "" {
		main()
	}
	os.Exit(m.Run())
}

// process returns the command, to be run after some words for the shell. One that hangs is killed.
func (s shell) process(prelude string, args ...string) *exec.Cmd {
	self, err := os.Executable()
	require.NoError(s, err)
	ctx, cancel := context.WithTimeout(s.Context(), time.Minute)
	s.Cleanup(cancel)
	cmd := exec.CommandContext(ctx, "sh", append([]string{"-c", prelude + `exec "$0" "$@"`, self}, args...)...)
	cmd.Env = append(os.Environ(), asCommand+"=1")
	return cmd
}

// Each stage would never end by itself. The command opens the pipe "ready" once it handles signals.
func TestSignalEndsEveryStage(t *testing.T) {
	rows := "x\n" + strings.Repeat("1.5\n", 600_000)
	for _, c := range []struct {
		stage, ready string // what is written to that pipe
		staysOpen    bool
		signal       syscall.Signal
		args         []string
	}{
		{"opening a pipe", rows[:100], false, syscall.SIGTERM, []string{"eval", "x + y", "ready", "unopened"}},
		{"the header", "x", true, syscall.SIGHUP, []string{"plan", "x", "ready", "-o", "out.svg"}},
		{"the rows", rows, true, syscall.SIGINT, []string{"eval", "x", "ready", "-o", "out.npz"}},
		{"the rows, for two passes", rows, true, syscall.SIGTERM, []string{"eval", "x - mean(x)", "ready", "-o", "out.npz"}},
		{"a full standard output", rows, false, syscall.SIGTERM, []string{"eval", "x - mean(x)", "ready"}},
		{"a factorisation", "x\n1\n", false, syscall.SIGINT, []string{"eval", "u, s, v = svd(sin(outer(arange(4000), arange(4000)) + sum(x)))", "ready", "-o", "out.npz"}},
		{"a kill", rows, true, syscall.SIGKILL, []string{"eval", "x", "ready", "-o", "out.npz"}},
	} {
		t.Run(c.stage, func(t *testing.T) {
			s := newShell(t, "out.npz", "old")
			require.NoError(t, syscall.Mkfifo("ready", 0o600))
			require.NoError(t, syscall.Mkfifo("unopened", 0o600))
			cmd := s.process("", c.args...)
			_, err := cmd.StdoutPipe() // which nothing reads
			require.NoError(t, err)
			require.NoError(t, cmd.Start())
			ready, err := os.OpenFile("ready", os.O_WRONLY, 0)
			require.NoError(t, err)
			defer func() { _ = ready.Close() }()
			_, err = io.WriteString(ready, c.ready)
			require.NoError(t, err)
			if !c.staysOpen {
				require.NoError(t, ready.Close())
				time.Sleep(200 * time.Millisecond) // to reach the stage
			}

			require.NoError(t, cmd.Process.Signal(c.signal))
			if err := cmd.Wait(); c.signal != syscall.SIGKILL {
				assert.EqualError(t, err, "exit status 130")
			} else if !hasUnnamedFiles() {
				t.Skip("this file system has no O_TMPFILE")
			}
			assert.Equal(t, []string{"out.npz", "ready", "unopened"}, s.files())
			assert.Equal(t, "old", s.read("out.npz"))
		})
	}
}

func hasUnnamedFiles() bool {
	fd, err := unix.Open(".", unix.O_TMPFILE|unix.O_WRONLY, 0o600)
	return err == nil && unix.Close(fd) == nil
}

func TestTooLittleMemoryIsRefused(t *testing.T) {
	s := newShell(t, "t.csv", "x\n1\n", "big.npy", npyFile[float64]("'<f8'", "False", "(1, 1000000000)"))
	require.NoError(t, os.Truncate("big.npy", int64(len(s.read("big.npy")))+8e9)) // a sparse file
	for _, limit := range []string{"ulimit -v 6000000; ", "ulimit -d 6000000; "} {
		for _, args := range [][]string{
			{"arange(1e9)"},
			{"outer(x, arange(1e9))", "t.csv"},
			{"sum(big)", "big.npy"},
			{"flip(big)", "big.npy", "--max-memory", "100000"},
		} {
			output, err := s.process(limit, append([]string{"eval", "-o", "out.npy"}, args...)...).CombinedOutput()
			assert.EqualError(t, err, "exit status 1")
			assert.Regexp(t, `not enough memory: this needs \d+\.\d GB at once, and [\d.]+ [MG]B is available\n$`, string(output))
			assert.Equal(t, []string{"big.npy", "t.csv"}, s.files())
		}
	}
	s.fails("this needs 8000000.0 GB", "eval", "broadcast_to(1, (1e8, 1e7))", "-o", "out.npy")
}
