package backend_test

import (
	"fmt"
	"os"
	"regexp"
	"runtime"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/swell-go/swell/backend"
	"github.com/swell-go/swell/backend/internal/compiler/kerneltest"
	"github.com/swell-go/swell/exec"
	"github.com/swell-go/swell/expr"
)

// compileExp compiles a loop whose code differs for each scale.
func compileExp(b backend.Backend, scale float32) error {
	_, err := exec.Config{Backend: b}.Compile(expr.Vector[float32]("x", expr.Any).Mul(expr.Const(scale)).Exp())
	return err
}

func TestDumpPrintsWhatIsAskedFor(t *testing.T) {
	const graph, lane, asm = "== graph after fuse\n", "== lane IR of loop float32 Mul Exp\n", "== assembly of loop float32 Mul Exp\n"
	for _, b := range backend.Available() {
		for words, want := range map[string][3]bool{
			"1": {true, true, true}, "graph": {true}, "lane": {1: true}, "ASM, graph": {0: true, 2: true}, "0": {}, "": {},
		} {
			dump := kerneltest.Dump(t, words, func() { require.NoError(t, compileExp(b, 3)) })
			want[2] = want[2] && b.Name() != "portable"
			got := [3]bool{strings.Contains(dump, graph), strings.Contains(dump, lane), strings.Contains(dump, asm)}
			assert.Equal(t, want, got, "%q on %s", words, b.Name())
			assert.Equal(t, want == [3]bool{}, dump == "", "%q on %s", words, b.Name())
		}
	}
}

func TestConcurrentDumpsStayWhole(t *testing.T) {
	const compiles = 8
	b := backend.Available()[0]
	compile := func() { assert.NoError(t, compileExp(b, 3)) }
	alone := kerneltest.Dump(t, "1", compile)
	together := kerneltest.Dump(t, "1", func() {
		var group sync.WaitGroup
		for range compiles {
			group.Go(compile)
		}
		group.Wait()
	})
	for dump := range strings.SplitSeq(strings.TrimSpace(alone), "\n\n") {
		assert.Equal(t, compiles, strings.Count(together, dump))
	}
}

func TestMistakenOptionsAreErrors(t *testing.T) {
	t.Setenv("SWELL_DUMP", "lane,ssa")
	assert.ErrorContains(t, compileExp(backend.Portable(), 3), `SWELL_DUMP has the unknown word "ssa"`)
	t.Setenv("SWELL_DUMP", "")
	t.Setenv("SWELL_PERF_MAP", "/tmp/map")
	assert.ErrorContains(t, compileExp(backend.Portable(), 3), `SWELL_PERF_MAP is "/tmp/map": set it to 1 or 0`)
}

// The Programs here are dropped at once, so without the option their addresses would be used again.
func TestPerfMapGivesEachFunctionItsOwnAddress(t *testing.T) {
	b := backend.Available()[0]
	if runtime.GOOS != "linux" || b.Name() == "portable" {
		t.Skip("there is no perf map here")
	}
	t.Setenv("SWELL_PERF_MAP", "1")
	path := fmt.Sprintf("/tmp/perf-%d.map", os.Getpid())
	if _, err := os.Stat(path); perfMapTested && err != nil {
		t.Skip("a process makes its map once, and an earlier run of this test has removed it")
	}
	perfMapTested = true
	t.Cleanup(func() { assert.NoError(t, os.Remove(path)) })

	const functions = 10
	for i := range functions {
		require.NoError(t, compileExp(b, float32(i)+0.3))
		runtime.GC()
	}
	text, err := os.ReadFile(path)
	require.NoError(t, err)
	addresses := map[string]bool{}
	for _, line := range regexp.MustCompile(`(?m)^([0-9a-f]+) [0-9a-f]+ swell: loop float32 Mul Exp$`).FindAllStringSubmatch(string(text), -1) {
		addresses[line[1]] = true
	}
	assert.Len(t, addresses, functions, "%s", text)
}

var perfMapTested bool
