package stream_test

import (
	"context"
	"fmt"
	"log"

	"github.com/swell-go/swell/exec"
	"github.com/swell-go/swell/exec/stream"
	"github.com/swell-go/swell/expr"
)

func Example() {
	x := expr.Vector[float64]("x", expr.Any)
	mean := x.Mean()
	centred := x.Sub(mean)
	prog, err := stream.Compile(centred, mean)
	if err != nil {
		log.Fatal(err)
	}

	source := stream.Source{Repeatable: true, Batches: func(yield func([]exec.Binding, error) bool) {
		for _, batch := range [][]float64{{1, 2, 3}, {4, 10}} {
			if !yield([]exec.Binding{exec.In(x, batch)}, nil) {
				return
			}
		}
	}}
	aggregates, err := prog.Run(context.Background(), source, func(r *stream.Results) error {
		rows, err := stream.Values(r, centred)
		fmt.Println("from row", r.First, rows)
		return err
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(stream.Values(aggregates, mean))
	// Output:
	// from row 0 [-3 -2 -1]
	// from row 3 [0 6]
	// 4 <nil>
}
