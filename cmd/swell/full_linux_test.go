package main

import (
	"strings"
	"syscall"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// A limit on the size of files fails a write as a full disk does.
func TestFullDiskLosesNothing(t *testing.T) {
	table := "x\n" + strings.Repeat("1\n", 500_000)
	s := newShell(t, "t.csv", table)
	var limit syscall.Rlimit
	require.NoError(t, syscall.Getrlimit(syscall.RLIMIT_FSIZE, &limit))
	require.NoError(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &syscall.Rlimit{Cur: 2 << 20, Max: limit.Max}))
	defer func() { require.NoError(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &limit)) }()

	for _, output := range []string{"t.csv", "t.npy", "t.npz"} {
		s.fails("file too large", "eval", "x / 3", "t.csv", "-o", output)
	}
	assert.Equal(t, []string{"t.csv"}, s.files())
	assert.Equal(t, table, s.read("t.csv"))
}
