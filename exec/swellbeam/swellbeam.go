// Package swellbeam runs a Swell graph in an Apache Beam pipeline, for data beyond one machine.
//
//	x := expr.Matrix[float32]("x", expr.Any, 64)
//	z := x.Sub(x.Mean(0)).Div(x.Std(0))
//	scores, _, err := swellbeam.Apply(s, rows, graphfile.Port{Name: "z", Node: z})
//
// The graph is cut into passes as in package stream, and the same graphs can run, but for
// those that need the position of a row: a PCollection has no order. The manual's
// docs/pipelines.md has the flags for each runner.
package swellbeam

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"reflect"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/core/graph/window"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/core/typex"

	"github.com/swell-go/swell/exec"
	"github.com/swell-go/swell/exec/internal/split"
	"github.com/swell-go/swell/expr"
	"github.com/swell-go/swell/expr/graphfile"
)

// Row is one row of the inputs or of the outputs.
type Row struct {
	// Key is the caller's. It passes from a row to its results.
	Key string
	// Values has the elements of each input or output, by name and in row-major order. A
	// float32 input rounds them. A mask is 0 or 1.
	Values map[string][]float64
}

// Config holds the choices for a transform. Its zero value is the defaults.
type Config struct {
	// BatchRows is the most rows that are computed together. The default is 1024.
	BatchRows int
	// Relaxed is as in exec.Config.
	Relaxed bool
}

// Apply is [Config.Apply] with the defaults.
func Apply(s beam.Scope, rows beam.PCollection, outputs ...graphfile.Port) (results, totals beam.PCollection, err error) {
	return Config{}.Apply(s, rows, outputs...)
}

// Apply adds a transform that computes the outputs from a bounded PCollection of [Row], in
// the global window. Every input of the graph must have expr.Any rows: make weights constants.
//
// Results has a Row for each row, with the outputs that have rows, or is empty if none has.
// Each keeps its row's key and event time. Totals has one Row, with the other outputs.
//
// A graph that cannot run gives an error here, which wraps stream.ErrNotStreamable, and
// leaves the pipeline as it was.
func (c Config) Apply(s beam.Scope, rows beam.PCollection, outputs ...graphfile.Port) (results, totals beam.PCollection, err error) {
	if !s.IsValid() || !rows.IsValid() || !typex.IsEqual(rows.Type(), typex.New(reflect.TypeFor[Row]())) {
		return results, totals, errors.New("swellbeam needs a valid scope, and a PCollection of swellbeam.Row")
	}
	if windows := rows.WindowingStrategy().Fn; windows.Kind != window.GlobalWindows {
		return results, totals, fmt.Errorf("swellbeam takes rows in the global window only, and these are in %v: apply WindowInto to the results instead", windows)
	}
	if c.BatchRows < 0 {
		return results, totals, fmt.Errorf("BatchRows is %d, but cannot be negative", c.BatchRows)
	}
	passes, err := check(outputs)
	if err != nil {
		return results, totals, err
	}
	var file bytes.Buffer
	if err := graphfile.Save(&file, outputs...); err != nil {
		return results, totals, err
	}

	s = s.Scope("swell")
	shipped := shipment{Graph: file.Bytes(), Relaxed: c.Relaxed}
	known := beam.ParDo(s, &startFn{shipped}, beam.Impulse(s))
	for pass := range passes {
		s := s.Scope(fmt.Sprint("pass ", pass+1))
		var partials beam.PCollection
		partials, results = beam.ParDo2(s, &batchFn{Shipped: shipped, Pass: pass, Size: cmp.Or(c.BatchRows, 1024)}, rows, beam.SideInput{Input: known})
		// This drops any trigger of the rows, which would make Combine give a total in parts.
		partials = beam.WindowInto(s, window.NewGlobalWindows(), partials)
		known = beam.ParDo(s, &closeFn{shipped, pass}, known, beam.SideInput{Input: beam.Combine(s, &mergeFn{}, partials)})
	}
	return results, beam.ParDo(s, &aggregatesFn{shipped}, known), nil
}

// check returns the number of passes. It takes the user's own nodes, whose errors have their lines.
func check(outputs []graphfile.Port) (passes int, err error) {
	named := map[string]bool{}
	for _, output := range outputs {
		if named[output.Name] {
			return 0, fmt.Errorf("two outputs are named %q", output.Name)
		}
		named[output.Name] = true
	}
	switch cut, err := split.New(exec.Config{}, nodesOf(outputs)); {
	case err != nil:
		return 0, err
	case len(cut.FixedInputs) > 0:
		return 0, split.Refuse(cut.FixedInputs[0], "it has no rows: make it a constant with expr.Of")
	case len(cut.RowInputs) == 0:
		return 0, fmt.Errorf("%w: the graph has no input", split.ErrRefused)
	case cut.Ordered != nil:
		return 0, split.Refuse(cut.Ordered, "it needs the position of each row, and a PCollection has no order")
	default:
		return cut.Passes(), nil
	}
}

func nodesOf(ports []graphfile.Port) (nodes []expr.Node) {
	for _, port := range ports {
		nodes = append(nodes, port.Node)
	}
	return nodes
}
