package jit_test

import (
	"flag"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/swell-go/swell/backend/internal/compiler/jit"
	"github.com/swell-go/swell/backend/internal/compiler/kerneltest"
	"github.com/swell-go/swell/backend/internal/compiler/lane"
	"github.com/swell-go/swell/backend/internal/compiler/x86"
	"github.com/swell-go/swell/expr"
	"github.com/swell-go/swell/plan"
)

// The golden listings show a reviewer what a change does to generated code. Nothing here runs
// that code, so any 64-bit host makes the listings of every CPU.

var update = flag.Bool("update", false, "rewrite the listings in testdata and in docs/architecture.md")

func read(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	require.NoError(t, err)
	return strings.ReplaceAll(string(text), "\r\n", "\n")
}

func golden(t *testing.T, path, got string) {
	t.Helper()
	if lane.WordSize != 8 {
		t.Skip("offsets in the frame follow the host's words")
	}
	if *update {
		require.NoError(t, os.WriteFile(path, []byte(got), 0o644))
	}
	assert.Equal(t, read(t, path), got, "if the change to %s is meant, run this test with -update", path)
}

func TestGoldenLoops(t *testing.T) {
	x, table := expr.Vector[float32]("x", expr.Any), expr.Matrix[float64]("t", expr.Any, expr.Any)
	for name, output := range map[string]expr.Node{
		"scaled_relu":    x.Mul(expr.Scalar[float32]("s")).Relu(),       // hoisting, legalisation and the tail
		"column_sums":    table.Sum(0),                                  // a cascaded sum down columns, with its range check
		"greater_of_two": expr.Matrix[float64]("p", expr.Any, 2).Max(1), // fields
		"log":            x.Log(),                                       // a slow path
	} {
		p := kerneltest.Programs(t, plan.Options{}, output)[0]
		golden(t, "testdata/"+name+".lane.txt", p.String())
		for cpuName, cpu := range cpus {
			var trace jit.Trace
			text, _ := jit.Generate(cpu, p, &trace)
			golden(t, "testdata/"+name+"."+cpuName+".txt", trace.Listing.String())
			untraced, _ := jit.Generate(cpu, p, nil)
			assert.Equal(t, untraced, text, "a trace must not change the code")
		}
	}
}

func TestGoldenMicroKernel(t *testing.T) {
	for cpuName, cpu := range cpus {
		var trace jit.Trace
		jit.GenerateGEMM(cpu, lane.F32, 2, 2, &trace)
		golden(t, "testdata/gemm."+cpuName+".txt", trace.Listing.String())
	}
}

// Each block of code in the page that comes after <!-- listing: NAME --> is made here.
func TestGoldenSoftmaxInTheDocs(t *testing.T) {
	const page = "../../../../docs/architecture.md"
	var programs []*lane.Program
	dump := kerneltest.Dump(t, "graph", func() {
		programs = kerneltest.Programs(t, plan.Options{}, expr.Matrix[float32]("x", expr.Any, 256).Softmax(-1))
	})
	require.Len(t, programs, 3, "the page speaks of three loops")
	var trace jit.Trace
	jit.Generate(x86.AVX512, programs[1], &trace)

	between := func(text, start, end string) string {
		match := regexp.MustCompile(`(?s)` + start + `[^\n]*\n(.*?\n)` + end).FindStringSubmatch(text)
		require.NotNil(t, match, "%q is not in\n%s", start, text)
		return match[1]
	}
	text := read(t, page)
	for name, listing := range map[string]string{
		"graph":    between(dump, "== graph after expand", "=="),
		"steps":    between(dump, "== graph after emit", "=="),
		"lane":     programs[1].String(),
		"assembly": between(trace.Listing.String(), "; remainder loop", " *; tail"),
	} {
		block := regexp.MustCompile("(?s)<!-- listing: " + name + " -->\n```\n.*?```")
		require.Regexp(t, block, text)
		text = block.ReplaceAllLiteralString(text, "<!-- listing: "+name+" -->\n```\n"+listing+"```")
	}
	golden(t, page, text)
}
