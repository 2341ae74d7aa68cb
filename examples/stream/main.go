// Stream finds the outlier among more sensor readings than it ever holds in memory.
//
// The first pass takes the mean and the spread of each sensor. The second scores each row
// against those.
package main

import (
	"context"
	"flag"
	"fmt"
	"io"
	"log"
	"math/rand/v2"
	"os"

	"github.com/swell-go/swell/exec"
	"github.com/swell-go/swell/exec/stream"
	"github.com/swell-go/swell/expr"
)

const sensors, batchRows = 8, 8192

func main() {
	rows := flag.Int("rows", 20_000_000, "how many readings to make")
	flag.Parse()
	if err := run(context.Background(), os.Stdout, *rows); err != nil {
		log.Fatal(err)
	}
}

func run(ctx context.Context, w io.Writer, rows int) error {
	x := expr.Matrix[float32]("readings", expr.Any, sensors)
	mean := x.Mean(0)
	score := x.Sub(mean).Div(x.Std(0)).RMS(1) // has rows, so it goes to the sink

	prog, err := stream.Compile(score, mean)
	if err != nil {
		return err
	}
	totals, err := prog.Run(ctx, readings(x, rows), func(r *stream.Results) error {
		scores, err := stream.Values(r, score)
		for i := 0; i < len(scores.Data) && err == nil; i++ {
			if scores.Data[i] > 3 {
				_, err = fmt.Fprintf(w, "row %d is %.0f deviations out\n", r.First+i, scores.Data[i])
			}
		}
		return err
	})
	if err != nil {
		return err
	}
	means, err := stream.Values(totals, mean)
	if err != nil {
		return err
	}
	_, err = fmt.Fprintf(w, "%d rows in %d passes; the means are %.1f\n", totals.Rows, prog.Passes(), means.Data)
	return err
}

// readings stands in for a file. Sensor i reads from i to i+1, but one has a fault half way.
func readings(x expr.Expr[float32], rows int) stream.Source {
	return stream.Source{Repeatable: true, Batches: func(yield func([]exec.Binding, error) bool) {
		random, buffer := rand.New(rand.NewPCG(1, 2)), make([]float32, batchRows*sensors)
		for first := 0; first < rows; first += batchRows {
			batch := buffer[:min(batchRows, rows-first)*sensors]
			for i := range batch {
				batch[i] = float32(i%sensors) + random.Float32()
			}
			if fault := (rows/2 - first) * sensors; fault >= 0 && fault < len(batch) {
				batch[fault] = 10
			}
			if !yield([]exec.Binding{exec.In(x, batch)}, nil) {
				return
			}
		}
	}}
}
