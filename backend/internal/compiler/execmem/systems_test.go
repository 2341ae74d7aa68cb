package execmem

import (
	"go/build"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// Go builds for Apple's mobile systems with GOOS=ios, or with GOOS=darwin and the tag ios.
// Both satisfy the constraints unix and darwin, as macOS does.
func TestAppleMobileSystemsMapNoCode(t *testing.T) {
	for _, c := range []struct{ system, tag, want string }{
		{"darwin", "", "map_unix.go"},
		{"darwin", "ios", "map_other.go"},
		{"ios", "", "map_other.go"},
	} {
		for _, arch := range []string{"amd64", "arm64"} {
			target := build.Context{GOOS: c.system, GOARCH: arch, BuildTags: strings.Fields(c.tag), Compiler: "gc"}
			pkg, err := target.ImportDir(".", 0)
			require.NoError(t, err)
			mappers := slices.DeleteFunc(pkg.GoFiles, func(file string) bool { return !strings.HasPrefix(file, "map_") })
			assert.Equal(t, []string{c.want}, mappers, "%v on %s", c, arch)
		}
	}
}
