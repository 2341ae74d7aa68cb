package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/swell-go/swell/backend"
)

// The figures are those of the same descent in NumPy, with the gradient as a formula.
func TestOnEveryBackend(t *testing.T) {
	for _, b := range backend.Available() {
		t.Setenv("SWELL_BACKEND", b.Name())
		var out strings.Builder
		dotFile := filepath.Join(t.TempDir(), "plan.dot")
		require.NoError(t, run(t.Context(), &out, dotFile))
		assert.Equal(t, "the loss fell from 2.303 to 0.091 in 500 steps\n740 of 797 test digits right\n", out.String())

		picture, err := os.ReadFile(dotFile)
		require.NoError(t, err)
		assert.Contains(t, string(picture), "subgraph cluster")
	}
}
