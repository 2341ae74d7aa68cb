package main

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// A one-year call at the money, at a rate of 5% and a volatility of 20%, costs 10.4506.
func TestBothMethodsGiveTheTextbookPrice(t *testing.T) {
	var out strings.Builder
	require.NoError(t, run(t.Context(), &out, 200_000))
	assert.Regexp(t, `the first costs 10.4506; 200000 simulated years give 10.[345]`, out.String())
	assert.NotContains(t, out.String(), "step 2")
	assert.NotContains(t, out.String(), "options in 0s")
}
