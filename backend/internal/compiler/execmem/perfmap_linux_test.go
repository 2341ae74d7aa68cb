//go:build amd64 || arm64

package execmem

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestPerfMapReplacesALinkAndNamesEachFunctionOnce(t *testing.T) {
	dir := t.TempDir()
	m, other := &perfMap{path: filepath.Join(dir, "perf.map")}, filepath.Join(dir, "other")
	require.NoError(t, os.WriteFile(other, []byte("kept"), 0o600))
	require.NoError(t, os.Symlink(other, m.path))

	first, second := &Code{entry: 0x1000, size: 0x40}, &Code{entry: 0x2000, size: 0xC0}
	require.NoError(t, m.add(first, "loop Add"))
	require.NoError(t, m.add(first, "the same code"))
	require.NoError(t, m.add(second, "loop Exp"))
	require.NoError(t, m.file.Close())
	for path, want := range map[string]string{m.path: "1000 40 loop Add\n2000 c0 loop Exp\n", other: "kept"} {
		text, err := os.ReadFile(path)
		require.NoError(t, err)
		assert.Equal(t, want, string(text))
	}
}

func TestPerfMapReportsFailureOnce(t *testing.T) {
	m := &perfMap{path: filepath.Join(t.TempDir(), "missing", "perf.map")}
	assert.ErrorIs(t, m.add(&Code{}, "first"), os.ErrNotExist)
	assert.NoError(t, m.add(&Code{}, "second"))
}
