//go:build race

package exec_test

import (
	"os"
	osexec "os/exec"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/swell-go/swell/exec"
	"github.com/swell-go/swell/expr"
)

// A race fails the test that it is found in, so each case runs in a child.
func TestTheRaceDetectorSeesARun(t *testing.T) {
	const n = 64
	weights, input, output := make([]float32, n), make([]float32, 2*n), make([]float32, 2*n)
	mask, index, array := make([]bool, n), make([]int, 1), exec.Array[float32]{Data: output}
	x := expr.Vector[float32]("x", n)
	y := x.Mul(expr.Of(weights))
	isBig, best := x.Greater(y), x.ArgMax(0)
	shape, in, out := []int{n}, exec.In(x, input[:n]), exec.Out(y, output[:n])
	evens, odds := exec.OutStrided(y, output, 0, shape, []int{2}), exec.OutStrided(y, output, 1, shape, []int{2})
	backwards := exec.InStrided(x, input, 2*n-1, shape, []int{-2})

	e := engine{t, exec.Config{}}
	prog, others := e.compile(y), e.compile(isBig, best)
	run := func(bindings ...exec.Binding) func() {
		return func() { assert.NoError(t, prog.Run(t.Context(), bindings...)) }
	}
	runOthers := func() {
		assert.NoError(t, others.Run(t.Context(), in, exec.OutMask(isBig, mask), exec.OutIndex(best, index)))
	}
	profile := func() {
		_, err := prog.Profile(t.Context(), in, out)
		assert.NoError(t, err)
	}
	cases := map[string]struct {
		one, other func()
		isRace     bool
	}{
		"input":            {run(in, out), func() { input[n-1] = 1 }, true},
		"output":           {run(in, out), func() { mask[0] = output[n-1] > 0 }, true},
		"constant":         {run(in, out), func() { weights[n-1] = 1 }, true},
		"into":             {run(in, exec.Into(y, &array)), func() { output[n-1] = 1 }, true},
		"mask":             {runOthers, func() { mask[n-1] = true }, true},
		"index":            {runOthers, func() { index[0] = 1 }, true},
		"strided":          {run(backwards, out), func() { input[1] = 1 }, true},
		"profile":          {profile, func() { input[0] = 1 }, true},
		"shared output":    {run(in, out), run(in, out), true},
		"shared input":     {run(in, out), run(in, exec.Out(y, output[n:])), false},
		"gaps":             {run(backwards, out), func() { input[2] = 1 }, false},
		"interleaved":      {run(in, evens), run(in, odds), false},
		"capacity of into": {run(in, exec.Into(y, &array)), func() { output[n] = 1 }, false},
	}

	if c, isChild := cases[os.Getenv("SWELL_TEST_RACE")]; isChild {
		var group sync.WaitGroup
		group.Go(c.one)
		c.other()
		group.Wait()
		return
	}
	for name, c := range cases {
		child := osexec.CommandContext(t.Context(), os.Args[0], "-test.run="+t.Name())
		child.Env = append(os.Environ(), "SWELL_TEST_RACE="+name, "GORACE=atexit_sleep_ms=0")
		output, err := child.CombinedOutput()
		assert.Equal(t, c.isRace, strings.Contains(string(output), "DATA RACE"), "%s: %s", name, output)
		assert.Equal(t, c.isRace, err != nil, "%s: %s", name, output)
	}
}
