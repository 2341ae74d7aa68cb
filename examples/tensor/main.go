// Tensor uses Swell from code that keeps its data in gorgonia's tensors.
package main

import (
	"context"
	"fmt"
	"log"

	"gorgonia.org/tensor"

	"github.com/swell-go/swell/exec"
	"github.com/swell-go/swell/exec/swelltensor"
)

func main() {
	// One option gives a tensor's own MatMul the speed of Swell's.
	scores := tensor.New(tensor.WithShape(3, 3), tensor.WithBacking([]float64{1, 10, 7, 2, 20, 7, 3, 60, 7}),
		tensor.WithEngine(swelltensor.Engine{}))
	square, err := scores.MatMul(scores)
	check(err)
	fmt.Printf("squared:\n%v\n", square)

	// A fused formula reads and writes the first two columns where they are.
	columns, err := scores.Slice(nil, tensor.S(0, 2))
	check(err)
	x := swelltensor.Input[float64]("x", columns)
	centred := x.Sub(x.Mean(0))
	prog, err := exec.Compile(centred)
	check(err)
	check(prog.Run(context.Background(), swelltensor.In(x, columns), swelltensor.Out(centred, columns)))
	fmt.Printf("centred:\n%v", scores)
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}
