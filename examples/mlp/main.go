// Mlp runs a two-layer neural network on batches of any size, and shows where the
// time goes. Its weights are random.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"math"
	"os"

	"github.com/swell-go/swell/backend/sysblas"
	"github.com/swell-go/swell/exec"
	"github.com/swell-go/swell/expr"
	"github.com/swell-go/swell/viz"
)

const inputs, hidden, classes = 784, 512, 10

type array = expr.Expr[float32]

func main() {
	library := flag.String("blas", "", "run the products on this `library`: accelerate, openblas, blis, mkl or a path")
	dotFile := flag.String("dot", "", "write the profiled plan's picture to this `file`, as DOT")
	flag.Parse()
	if err := run(context.Background(), os.Stdout, *library, *dotFile); err != nil {
		fmt.Fprintln(os.Stderr, "mlp:", err)
		os.Exit(1)
	}
}

// layer returns x w + b. The weights are constants, so Compile packs them once.
func layer(name string, x array, seed uint64, from, to int) (array, error) {
	scale := float32(math.Sqrt(2 / float64(from)))
	w, wErr := exec.Eval(expr.Normal[float32](seed, from, to).MulScalar(scale))
	b, bErr := exec.Eval(expr.Uniform[float32](seed, to).MulScalar(scale))
	return x.MatMul(expr.Of(w.Data, from, to).Named("w" + name)).Add(expr.Of(b.Data).Named("b" + name)), errors.Join(wErr, bErr)
}

func run(ctx context.Context, w io.Writer, library, dotFile string) (err error) {
	var config exec.Config
	if library != "" {
		if config.Backend, err = sysblas.Open(library); err != nil {
			return err
		}
	}
	x := expr.Matrix[float32]("x", expr.Any, inputs)
	h, firstErr := layer("1", x, 1, inputs, hidden)
	scores, secondErr := layer("2", h.Relu().Named("hidden"), 2, hidden, classes)
	p := scores.Softmax(-1).Named("p")
	prog, err := config.Compile(p)
	if err := errors.Join(firstErr, secondErr, err); err != nil {
		return err
	}

	batch, err := exec.Eval(expr.Uniform[float32](3, 256, inputs))
	if err != nil {
		return err
	}
	var result exec.Array[float32]
	bindings := []exec.Binding{exec.In(x, batch.Data), exec.Into(p, &result)}
	if err := prog.Run(ctx, bindings...); err != nil {
		return err
	}
	profile, err := prog.Profile(ctx, bindings...)
	if err != nil {
		return err
	}
	_, err = fmt.Fprintf(w, "backend %v\n\n%v\n\nthe first of %d rows: %.3f\n", prog.Backend(), profile, result.Shape[0], result.Data[:classes])
	if err != nil || dotFile == "" {
		return err
	}
	return os.WriteFile(dotFile, []byte(viz.Plan(profile).String()), 0o644)
}
