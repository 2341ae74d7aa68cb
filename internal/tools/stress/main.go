// Stress puts the engine under loads that are too long for a test, prints what it measures,
// and fails if that is out of bounds. It needs Linux, and about 4 GB of memory.
//
//	go run ./internal/tools/stress
package main

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"log"
	"math"
	"runtime/debug"
	"slices"
	"time"

	"github.com/swell-go/swell/exec"
	"github.com/swell-go/swell/expr"
)

var count = flag.Int("count", 100_000, "how many programs to hold, and batch sizes to run")

func main() {
	flag.Parse()
	err := delayCollections()
	settled()
	if err := errors.Join(err, varySizes(*count), dropPrograms(2**count), holdPrograms(*count)); err != nil {
		log.Fatal(err)
	}
}

var x = expr.Vector[float64]("x", expr.Any)

// numbered is a program whose code no other has.
type numbered struct {
	*exec.Program
	y expr.Expr[float64]
	i float64
}

func compile(i int) (p numbered, err error) {
	p.y, p.i = x.Square().AddScalar(float64(i)), float64(i)
	if p.Program, err = exec.Compile(p.y); err != nil {
		return p, err
	}
	return p, p.check()
}

func (p numbered) check() error {
	got := []float64{0}
	if err := p.Run(context.Background(), exec.In(x, []float64{3}), exec.Out(p.y, got)); err != nil || got[0] == 9+p.i {
		return err
	}
	return fmt.Errorf("program %v gave %v", p.i, got)
}

func dropPrograms(n int) error {
	var peak usage
	for i := range n {
		if _, err := compile(i); err != nil {
			return err
		}
		if i%1000 == 0 {
			peak = peak.max(measure())
		}
	}
	return peak.report(fmt.Sprint("at most, while compiling and dropping ", n, " programs"), 200)
}

// holdPrograms drops every other program, which leaves as many holes as there can be.
func holdPrograms(n int) (err error) {
	held := make([]numbered, 2*n)
	for i := range held {
		if held[i], err = compile(i); err != nil {
			return err
		}
	}
	held = slices.DeleteFunc(held, func(p numbered) bool { return int(p.i)%2 == 1 })
	err = settled().report(fmt.Sprint("holding every other of ", 2*n, " programs"), 200+n/25)
	for _, p := range held {
		err = cmp.Or(err, p.check())
	}
	clear(held)
	return errors.Join(err, settled().report("after dropping those", 200+n/1000))
}

func varySizes(n int) error {
	rows := expr.Matrix[float32]("rows", expr.Any, 4)
	y := rows.Sub(rows.Mean(0)).MatMul(expr.Eye[float32](4)).Softmax(1).Sum()
	prog, err := exec.Compile(y)
	if err != nil {
		return err
	}
	data, got := slices.Repeat([]float32{1, 2, 3, 4, 5}, n), []float32{0}
	var peak usage
	for i := range n {
		size := 1 + i*7919%n // each size once, out of order
		if err := prog.Run(context.Background(), exec.In(rows, data[:4*size]), exec.Out(y, got)); err != nil {
			return err
		}
		if math.Abs(float64(got[0])/float64(size)-1) > 1e-5 {
			return fmt.Errorf("%d rows that each sum to 1 gave %v", size, got)
		}
		if i%1000 == 0 {
			peak = peak.max(measure())
		}
	}
	return peak.report(fmt.Sprint("at most, while running one program at ", n, " sizes"), 200)
}

// settled measures once what is no longer used has been collected and released.
func settled() usage {
	for range 10 {
		debug.FreeOSMemory()
		time.Sleep(200 * time.Millisecond)
	}
	return measure()
}
