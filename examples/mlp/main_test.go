package main

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/swell-go/swell/backend"
)

func TestEveryBackendAgrees(t *testing.T) {
	answers := map[string]bool{}
	for _, b := range backend.Available() {
		t.Setenv("SWELL_BACKEND", b.Name())
		var out strings.Builder
		dotFile := filepath.Join(t.TempDir(), "plan.dot")
		require.NoError(t, run(t.Context(), &out, "", dotFile))
		assert.Contains(t, out.String(), "step 1: matmul [256, 784] by [784, 512]: Add Relu")
		assert.FileExists(t, dotFile)
		_, answer, found := strings.Cut(out.String(), "the first of 256 rows: [0.")
		require.True(t, found)
		answers[answer] = true
	}
	assert.Len(t, answers, 1)
}
