package main

import (
	"io/fs"
	"maps"
	"os"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestEveryOperationHasFreshTests(t *testing.T) {
	dir := os.DirFS("../..")
	want, err := generate(dir)
	require.NoError(t, err)
	names, err := fs.Glob(dir, "*"+suffix)
	require.NoError(t, err)
	require.ElementsMatch(t, slices.Collect(maps.Keys(want)), names, "run go generate ./expr")
	for _, name := range names {
		text, err := fs.ReadFile(dir, name)
		require.NoError(t, err)
		assert.Equal(t, want[name], strings.ReplaceAll(string(text), "\r\n", "\n"), "%s is stale: run go generate ./expr", name)
	}
}

func TestTheTableIsFresh(t *testing.T) {
	want, err := table(os.DirFS("../.."))
	require.NoError(t, err)
	assert.Contains(t, want, "| `x.SumAbs(axes...)` | `sum(abs(x))` | `asum` |")
	text, err := os.ReadFile("../../" + tablePath)
	require.NoError(t, err)
	assert.Equal(t, want, strings.ReplaceAll(string(text), "\r\n", "\n"), "run go generate ./expr")
}

func generateFor(directive string) (string, error) {
	files, err := generate(fstest.MapFS{
		"op.go": {Data: []byte("package expr\n// Twice doubles.\n" + directive + "\nfunc (x Expr[T]) Twice() Expr[T]\n")},
		"op_test.go": {Data: []byte(`package expr_test
			func twice[T any](x T) T
			func values[T any]()
			func small[T any]()`)},
	})
	return files["op"+suffix], err
}

func TestOptions(t *testing.T) {
	text, err := generateFor("//swell:test expected=twice accuracy=2ulp float32Accuracy=1e-6 arg0=small\n//swell:bench")
	require.NoError(t, err)
	assert.Contains(t, text, "x := small[T](tr)")
	assert.Contains(t, text, "expect(tr, got, naive.Map1(twice[T], x.Array), approx.Rel(1e-6), approx.ULP(2))")
	assert.Contains(t, text, "differentiates(tr, got)")
	assert.Contains(t, text, "func BenchmarkTwice")
}

func TestBadDirectives(t *testing.T) {
	for directive, want := range map[string]string{
		"// No directive.":                          "op.go:4:1: Twice: an exported operation needs a //swell:test directive",
		"//swell:tset expected=twice":               `"//swell:tset" is not a directive`,
		"//swell:test expected=thrice":              `the tests have no function "thrice"`,
		"//swell:test expected=twice arg0=large":    `fixture for x: the tests have no function "large"`,
		"//swell:test expected=twice precision=1":   `"precision=1" is not an option`,
		"//swell:test expected=twice accuracy=good": `accuracy "good" is neither`,
		"//swell:test expected=twice gradient=some": "can only be none",
		"//swell:test expected=twice,twice":         "2 references for 1 results",
	} {
		_, err := generateFor(directive)
		assert.ErrorContains(t, err, want)
	}
}
