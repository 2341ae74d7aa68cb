package formula

import (
	"maps"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestTheManualListsEveryFunction(t *testing.T) {
	text, err := os.ReadFile("../../docs/formulas.md")
	require.NoError(t, err)
	_, section, _ := strings.Cut(string(text), "## Functions")
	var listed []string
	for _, row := range regexp.MustCompile("\\| `([^`]+)`").FindAllStringSubmatch(section, -1) {
		listed = append(listed, strings.Fields(row[1])...)
	}
	assert.ElementsMatch(t, slices.Collect(maps.Keys(functions[float64]())), listed)
}

func TestEveryDefaultHasAValue(t *testing.T) {
	for name, f := range functions[float64]() {
		for word := range strings.SplitSeq(f.signature, ", ") {
			if _, fallback, ok := strings.Cut(word, "="); ok {
				assert.Contains(t, defaults, fallback, name)
			}
		}
	}
}
