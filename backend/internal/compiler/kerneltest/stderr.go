package kerneltest

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"
)

// Dump returns what f writes to standard error with SWELL_DUMP set to the words.
func Dump(t *testing.T, words string, f func()) string {
	t.Helper()
	t.Setenv("SWELL_DUMP", words)
	defer t.Setenv("SWELL_DUMP", "")
	file, err := os.Create(filepath.Join(t.TempDir(), "stderr"))
	require.NoError(t, err)
	defer func(stderr *os.File) { os.Stderr = stderr }(os.Stderr)
	os.Stderr = file
	f()
	require.NoError(t, file.Close())
	text, err := os.ReadFile(file.Name())
	require.NoError(t, err)
	return string(text)
}
