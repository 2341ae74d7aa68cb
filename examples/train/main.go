// Train fits a softmax classifier to handwritten digits by gradient descent. One
// program computes the loss and its gradients, and updates the weights in place.
package main

import (
	"context"
	"flag"
	"fmt"
	"io"
	"os"

	"github.com/swell-go/swell/examples/digits/data"
	"github.com/swell-go/swell/exec"
	"github.com/swell-go/swell/expr"
	"github.com/swell-go/swell/viz"
)

const steps, rate = 500, 1

func main() {
	dotFile := flag.String("dot", "", "write the picture of a step's plan to this `file`, as DOT")
	flag.Parse()
	if err := run(context.Background(), os.Stdout, *dotFile); err != nil {
		fmt.Fprintln(os.Stderr, "train:", err)
		os.Exit(1)
	}
}

func scores(pictures []float32, w, b expr.Expr[float32]) expr.Expr[float32] {
	return expr.Of(pictures, len(pictures)/data.Pixels, data.Pixels).DivScalar(16).MatMul(w).Add(b)
}

func run(ctx context.Context, out io.Writer, dotFile string) error {
	set, err := data.Load()
	if err != nil {
		return err
	}
	w, b := expr.Matrix[float32]("w", data.Pixels, data.Digits), expr.Vector[float32]("b", data.Digits)
	loss := scores(set.Train, w, b).LogSoftmax(1).Dot(expr.Of(set.OneHot, data.TrainRows, data.Digits)).Mean().Neg()
	g := expr.Grad(loss, w, b)
	nextW, nextB := w.Sub(g[0].MulScalar(rate)), b.Sub(g[1].MulScalar(rate))
	step, err := exec.Compile(loss, nextW, nextB)
	if err != nil {
		return err
	}

	weights, bias, losses := make([]float32, data.Pixels*data.Digits), make([]float32, data.Digits), make([]float32, steps)
	for i := range losses {
		err := step.Run(ctx, exec.In(w, weights), exec.In(b, bias), exec.Out(nextW, weights), exec.Out(nextB, bias), exec.Out(loss, losses[i:i+1]))
		if err != nil {
			return err
		}
	}

	right, err := countRight(set, expr.Of(weights, data.Pixels, data.Digits), expr.Of(bias))
	if err != nil {
		return err
	}
	_, err = fmt.Fprintf(out, "the loss fell from %.3f to %.3f in %d steps\n%.0f of %d test digits right\n",
		losses[0], losses[steps-1], steps, right, len(set.Answers))
	if err != nil || dotFile == "" {
		return err
	}
	return os.WriteFile(dotFile, []byte(viz.Plan(step.Plan()).String()), 0o644)
}

func countRight(set data.Set, w, b expr.Expr[float32]) (float32, error) {
	answers := make([]float32, len(set.Answers))
	for i, digit := range set.Answers {
		answers[i] = float32(digit)
	}
	isRight := expr.FromIndex[float32](scores(set.Test, w, b).ArgMax(1)).Equal(expr.Of(answers))
	count, err := exec.Eval(expr.Where(isRight, expr.Const[float32](1), expr.Const[float32](0)).Sum())
	if err != nil {
		return 0, err
	}
	return count.Data[0], nil
}
