package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/swell-go/swell/backend"
	"github.com/swell-go/swell/dtype/approx"
	"github.com/swell-go/swell/examples/digits/data"
)

// The score and the confidence, 0.9302835, are NumPy's.
func TestOnEveryBackend(t *testing.T) {
	for _, b := range backend.Available() {
		t.Setenv("SWELL_BACKEND", b.Name())
		var out strings.Builder
		dotFile := filepath.Join(t.TempDir(), "plan.dot")
		require.NoError(t, run(t.Context(), &out, dotFile))
		assert.Contains(t, out.String(), "694 of 797 digits right, with a mean confidence of 0.9303")
		assert.Contains(t, out.String(), "backend  "+b.Name())
		assert.Regexp(t, `speed +[1-9]\d* µs a run, [\d.]+ times as fast as a plain Go loop \([1-9]\d* µs\)`, out.String())

		picture, err := os.ReadFile(dotFile)
		require.NoError(t, err)
		assert.Equal(t, strings.Count(out.String(), "\nstep "), strings.Count(string(picture), "subgraph cluster"))
	}
}

func TestPlainGoDoesTheSameWork(t *testing.T) {
	set, err := data.Load()
	require.NoError(t, err)
	guesses := make([]int, len(set.Answers))
	approx.Equal(t, 0.9302835, plainGo(set, guesses), approx.Abs(1e-5))
	assert.Equal(t, 694, score(guesses, set.Answers))
}
