package sysblas_test

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/swell-go/swell/backend/internal/conformance"
	"github.com/swell-go/swell/backend/sysblas"
)

// SWELL_TEST_DLL is the path of a BLAS that needs another DLL in its folder. The script
// .ci/wine builds one.
func TestALibraryFindsTheDLLsBesideIt(t *testing.T) {
	path := os.Getenv("SWELL_TEST_DLL")
	if path == "" {
		t.Skip("SWELL_TEST_DLL is not set")
	}
	folder := filepath.Dir(path)
	t.Chdir(filepath.Dir(folder))
	b, err := sysblas.Open(filepath.Base(folder) + "/" + filepath.Base(path)) // relative, and with a slash
	require.NoError(t, err)
	conformance.Run(t, b)
}
