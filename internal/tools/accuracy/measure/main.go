// Measure prints the worst error of each math function in ULP, as a Markdown table,
// and fails if one is over its bound.
//
// By default it samples both types on every backend against a 50-digit oracle. With
// -sweep it tries every float32 on the default backend.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"regexp"
	"strings"

	"github.com/swell-go/swell/backend"
	"github.com/swell-go/swell/internal/tools/accuracy"
)

var (
	only    = flag.String("only", ".", "measure the functions whose names match this `regexp`")
	samples = flag.Int("samples", 200_000, "how many arguments to try in each type")
	sweep   = flag.Bool("sweep", false, "try every float32 in each function of one argument")
	stride  = flag.Uint64("stride", 1, "in a sweep, try only every `n`-th float32")
)

func main() {
	flag.Parse()
	if err := run(context.Background()); err != nil {
		fmt.Fprintln(os.Stderr, "measure:", err)
		os.Exit(1)
	}
}

func run(ctx context.Context) error {
	pattern, err := regexp.Compile(*only)
	if err != nil {
		return err
	}
	columns := []string{"function", "bound"}
	for _, t := range []string{"float32", "float64"} {
		for _, b := range backend.Available() {
			columns = append(columns, t+" "+b.Name())
		}
	}
	if *sweep {
		columns = append(columns[:2], "every float32, "+backend.Default().Name())
	}
	fmt.Printf("| %s |\n|%s\n", strings.Join(columns, " | "), strings.Repeat("---|", len(columns)))

	var failures error
	for _, f := range accuracy.Functions {
		if !pattern.MatchString(f.Name) || *sweep && f.Binary {
			continue
		}
		worsts, err := measure(ctx, f)
		if err != nil {
			return err
		}
		fmt.Printf("| %s | %g |", f.Name, f.Bound)
		for i, w := range worsts {
			if fmt.Printf(" %.2f |", w.ULP); w.ULP > f.Bound {
				failures = errors.Join(failures, fmt.Errorf("%s, %s: %.2f ULP at %v, %v", f.Name, columns[2+i], w.ULP, w.X, w.Y))
			}
		}
		fmt.Println()
	}
	return failures
}

func measure(ctx context.Context, f accuracy.Function) ([]accuracy.Worst, error) {
	if *sweep {
		worst, err := accuracy.Sweep(ctx, f, max(*stride, 1))
		return []accuracy.Worst{worst}, err
	}
	var narrow []accuracy.Worst
	done := make(chan error)
	go func() {
		var err error
		narrow, err = accuracy.Measure[float32](ctx, f, backend.Available(), *samples)
		done <- err
	}()
	wide, err := accuracy.Measure[float64](ctx, f, backend.Available(), *samples)
	err = errors.Join(err, <-done)
	return append(narrow, wide...), err
}
