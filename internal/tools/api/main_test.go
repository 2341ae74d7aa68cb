package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestListingMatchesTheCode(t *testing.T) {
	got, err := list(root)
	require.NoError(t, err)
	want, err := os.ReadFile(filepath.Join(root, listing))
	require.NoError(t, err)
	require.Equal(t, strings.ReplaceAll(string(want), "\r\n", "\n"), string(got), "if the change only adds, run go generate ./internal/api")
}
