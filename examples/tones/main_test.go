package main

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/swell-go/swell/backend"
)

func TestFindsTheChord(t *testing.T) {
	for _, b := range backend.Available() {
		t.Setenv("SWELL_BACKEND", b.Name())
		var out strings.Builder
		require.NoError(t, run(&out))
		assert.Equal(t, "440.0 Hz, amplitude 0.5\n554.4 Hz, amplitude 0.3\n659.2 Hz, amplitude 0.2\n", out.String())
	}
}
