package main

import (
	"cmp"
	"errors"
	"os"
	"runtime/debug"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"github.com/swell-go/swell/cmd/swell/internal/whole"
	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/exec/stream"
	"github.com/swell-go/swell/expr"
	"github.com/swell-go/swell/internal/sysmem"
)

// unknown stands for a number of rows.
const unknown = -1

func evalCommand(c console, files *whole.Files) *cobra.Command {
	cmd := newCommand(c, files, "eval", "Compute a formula", "write to a .csv, .npy or .npz `file` (default CSV on standard output)", eval)
	cmd.Example = `  swell eval 'bmi = weight / height**2; z = (bmi - mean(bmi)) / std(bmi)' people.csv
  swell eval '(x - mean(x, axis=0)) / std(x, axis=0)' x=big.npy -o z.npy`
	return cmd
}

func eval(j *job) error {
	format, err := j.format(".csv", ".npy", ".npz")
	if err != nil {
		return err
	}
	if isTerminal(j.err) && (format != "" || !isTerminal(j.out)) { // and not among the rows
		j.progress = progress{terminal: j.err, from: time.Now().Add(500 * time.Millisecond)}
	}
	compute := evalAs[float64]
	if j.isFloat32() {
		compute = evalAs[float32]
	}
	if format == "" {
		err = compute(j, &csvWriter{w: j.out})
	} else {
		err = j.files.Write(j.output, func(f *os.File) error {
			defer j.close() // before the move, in case the output is one of them
			return cmp.Or(compute(j, j.newWriter(format, f)), j.ctx.Err())
		})
	}
	j.progress.end()
	return err
}

// evalAs streams the rows if the formula allows it, and otherwise loads them whole.
func evalAs[T dtype.Float](j *job, w writer) error {
	rows, err := countRows[T](j)
	if err != nil {
		return err
	}
	declared := rows
	if rows == unknown {
		declared = expr.Any
	}
	if _, err := build[T](j, declared, unknown); err != nil { // which shows the true shapes
		return err
	}
	var obstacle error
	if rows != unknown || len(j.chains) > 0 {
		var e *evaluation[T]
		if e, obstacle = newEvaluation[T](j, w, expr.Any, rows); obstacle == nil {
			defer collectOften()()
			return e.stream(rows)
		}
	}
	err = evalWhole[T](j, w)
	if shortage := (*sysmem.ShortageError)(nil); errors.As(err, &shortage) || errors.Is(err, errOverMaxMemory) {
		return errors.Join(obstacle, explainMemory(err)) // why it needs so much
	}
	return err
}

func evalWhole[T dtype.Float](j *job, w writer) error {
	defer collectOften()()
	all, err := load[T](j, j.arrays, len(j.chains) > 0)
	if err != nil {
		return err
	}
	e, err := newEvaluation[T](j, w, all.rows, unknown)
	if err != nil {
		return err
	}
	return e.run(stream.Source{}, all, nil)
}

// collectOften keeps the heap small, until the function that it returns is called. That is cheap
// while the heap is mostly buffers, which cost nothing to mark, but not while a graph is compiled.
func collectOften() (restore func()) {
	old := debug.SetGCPercent(10)
	return func() { debug.SetGCPercent(old) }
}

// countRows returns the first size of the arrays that are to be streamed: that of the tables,
// or else of the largest.
func countRows[T dtype.Float](j *job) (rows int, err error) {
	arrays := slices.DeleteFunc(slices.Clone(j.arrays), func(a array) bool { return len(a.Shape) == 0 })
	if len(arrays) == 0 {
		return unknown, nil
	}
	if len(j.chains) == 0 {
		return slices.MaxFunc(arrays, func(a, b array) int { return cmp.Compare(a.size, b.size) }).Rows(), nil
	}
	if err := j.beginPasses(2, nil); err != nil {
		return 0, err
	}
	t := newTables[T](j, false)
	defer t.close()
	for n, b := 1, newBatch[T](); n > 0 && err == nil; {
		n, err = t.read(b, j.tableBatchRows())
	}
	return t.rows, err
}

// beginPasses readies the tables, and the progress bar, for so many passes over them and some arrays.
func (j *job) beginPasses(passes int, arrays []array) error {
	var sources []*source
	for _, c := range j.chains {
		sources = append(sources, c.sources...)
	}
	for _, a := range arrays {
		sources = append(sources, a.source)
	}
	var total int64
	for _, s := range sources {
		if j.progress.begin(0); passes > 1 {
			if err := j.makeRepeatable(s); err != nil {
				return err
			}
		} else if s.file == nil {
			return nil
		}
		total += s.size
	}
	j.progress.begin(total * int64(passes))
	return nil
}
