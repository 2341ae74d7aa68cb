package expr_test

import (
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestWrongTypesDoNotCompile(t *testing.T) {
	if testing.Short() {
		t.Skip("runs the Go compiler")
	}
	source, err := os.ReadFile("testdata/mistyped/mistyped.go")
	require.NoError(t, err)
	output, err := exec.CommandContext(t.Context(), "go", "build", "./testdata/mistyped").CombinedOutput()
	require.Error(t, err)

	marked := 0
	for i, line := range strings.Split(string(source), "\n") {
		if _, want, ok := strings.Cut(strings.TrimSpace(line), "// error: "); ok {
			assert.Regexp(t, fmt.Sprintf(`mistyped.go:%d:.*%s`, i+1, regexp.QuoteMeta(want)), string(output))
			marked++
		}
	}
	assert.Equal(t, marked, strings.Count(string(output), "mistyped.go:"), "only the marked lines fail:\n%s", output)
}
