package main

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestItFindsTheFault(t *testing.T) {
	var out strings.Builder
	require.NoError(t, run(t.Context(), &out, 100_000))
	assert.Equal(t, "row 50000 is 12 deviations out\n100000 rows in 2 passes; the means are [0.5 1.5 2.5 3.5 4.5 5.5 6.5 7.5]\n", out.String())
}
