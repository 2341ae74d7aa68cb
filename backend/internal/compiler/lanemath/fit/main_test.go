package main

import (
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestConstantsAreFresh(t *testing.T) {
	if testing.Short() {
		t.Skip("fits every polynomial")
	}
	want, err := generate(problems)
	require.NoError(t, err)
	got, err := os.ReadFile("../" + file)
	require.NoError(t, err)
	assert.Equal(t, string(want), strings.ReplaceAll(string(got), "\r\n", "\n"), "run go generate ./backend/...")
}
