package complete_test

import (
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// This adds a routine that has next to nothing, in an overlay of the source, and runs the
// walk on that.
func TestANewRoutineIsToldWhatItLacks(t *testing.T) {
	if testing.Short() {
		t.Skip("it compiles the engine again")
	}
	var overlay struct{ Replace map[string]string }
	overlay.Replace = map[string]string{}
	for name, edit := range map[string][2]string{
		"op.go":            {"\tCumSum\n", "\tSort\n\tNameOnly\n"},
		"ops_primitive.go": {"var routineOps = table{\n", "\tSort: {name: \"Sort\", operands: \"f\", attrs: HasStart, rule: alongRule},\n"},
	} {
		path, err := filepath.Abs(root + "/internal/graph/" + name)
		require.NoError(t, err)
		text := strings.ReplaceAll(string(read(t, path)), "\r\n", "\n")
		require.Contains(t, text, edit[0])
		overlay.Replace[path] = filepath.Join(t.TempDir(), name)
		require.NoError(t, os.WriteFile(overlay.Replace[path], []byte(strings.Replace(text, edit[0], edit[0]+edit[1], 1)), 0o600))
	}
	text, err := json.Marshal(overlay)
	require.NoError(t, err)
	file := filepath.Join(t.TempDir(), "overlay.json")
	require.NoError(t, os.WriteFile(file, text, 0o600))

	output, err := exec.CommandContext(t.Context(), "go", "test", "-vet=off", "-overlay", file, "-run", "EveryOperation", ".").CombinedOutput()
	require.Error(t, err)
	all := pieces(t)
	for _, p := range all {
		assert.Contains(t, string(output), "Sort lacks a "+p.name)
	}
	assert.Regexp(t, `Op\(\d+\) lacks a descriptor`, string(output))
	assert.Equal(t, len(all)+1, strings.Count(string(output), " lacks a "), "%s", output)
}
