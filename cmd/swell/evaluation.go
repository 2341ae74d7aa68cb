package main

import (
	"cmp"
	"slices"

	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/exec"
	"github.com/swell-go/swell/exec/stream"
	"github.com/swell-go/swell/expr"
	"github.com/swell-go/swell/expr/formula"
	ir "github.com/swell-go/swell/internal/graph"
)

// evaluation is a job that has been compiled.
type evaluation[T dtype.Float] struct {
	*job
	graph[T]
	writer  writer
	program *stream.Program
	rows    int          // of the tables, or expr.Any
	counter expr.Expr[T] // has the rows and no columns, for a formula that uses none
	results []result[T]
	isInput func(variable expr.Node) bool // of the program
}

// result is an output as numbers. A mask or an index is in wide.
type result[T dtype.Float] struct {
	column
	own  expr.Expr[T]
	wide expr.Expr[float64]
}

func (r result[T]) node() expr.Node {
	if r.dtype == dtype.Of[T]() {
		return r.own
	}
	return r.wide
}

func hasRows(n expr.Node) bool { return slices.Contains(n.Shape(), expr.Any) }

// newEvaluation takes the arguments of build.
func newEvaluation[T dtype.Float](j *job, w writer, rows, streamed int) (e *evaluation[T], err error) {
	e = &evaluation[T]{job: j, writer: w, rows: rows, counter: expr.Matrix[T]("rows", rows, 0)}
	if e.graph, err = build[T](j, rows, streamed); err != nil {
		return nil, err
	}
	outputs := e.withKeptArrays()
	_, isTable := w.(*csvWriter)
	repeats := isTable && rows == expr.Any &&
		(j.keep && len(j.chains) > 0 || slices.ContainsFunc(outputs, func(o formula.Output) bool { return hasRows(o.Node) }))

	// A program takes only the inputs that it depends on, so a constant output holds on to the counter.
	nodes := []expr.Node{expr.FullLike(expr.FullLike(e.counter, 0).Sum(), 0)}
	for _, o := range outputs {
		r := result[T]{column: column{name: o.Name, dtype: o.Node.DType()}}
		switch n := o.Node.(type) {
		case expr.Expr[T]:
			r.own = n
		case expr.Mask:
			r.wide = expr.Where(n, expr.Const(1.0), expr.Const(0.0))
		case expr.Index:
			r.wide = expr.FromIndex[float64](n)
		}
		if like := e.counter.Sum(1); repeats && len(o.Node.Shape()) == 0 { // a total stands beside each row
			r.own, r.wide = r.own.BroadcastLike(like), r.wide.BroadcastLike(expr.Cast[float64](like))
		}
		r.shape = r.node().Shape()
		e.results, nodes = append(e.results, r), append(nodes, r.node())
	}
	e.isInput = inputsOf(nodes)
	e.program, err = stream.Compile(nodes...)
	return e, err
}

// inputsOf returns a test for whether some outputs depend on a variable.
func inputsOf(outputs []expr.Node) func(variable expr.Node) bool {
	var roots []*ir.Node
	for _, output := range outputs {
		roots = append(roots, ir.Of(output))
	}
	reached := map[*ir.Node]bool{}
	ir.Walk(roots, func(n *ir.Node) bool { return reached[n] }, func(n *ir.Node) { reached[n] = true })
	return func(variable expr.Node) bool { return reached[ir.Of(variable)] }
}

// withKeptArrays returns the outputs, after the arrays that are kept and not replaced.
func (e *evaluation[T]) withKeptArrays() (outputs []formula.Output) {
	isReplaced := map[string]bool{}
	for _, o := range e.outputs {
		isReplaced[o.Name] = true
	}
	for _, a := range e.arrays {
		if e.keep && !isReplaced[a.variable] {
			outputs = append(outputs, formula.Output{Name: a.variable, Node: e.variables[a.variable]})
		}
	}
	return append(outputs, e.outputs...)
}

func (e *evaluation[T]) layout() layout {
	l := layout{rows: e.rows}
	for _, r := range e.results {
		l.columns = append(l.columns, r.column)
	}
	if e.keep {
		l.kept = e.chains
	}
	return l
}

// bind binds the variables that a batch has. The counter is among those with rows, or
// if none has any, among the others.
func (e *evaluation[T]) bind(b *batch[T]) (bindings []exec.Binding) {
	for variable, values := range b.values {
		x := e.variables[variable]
		if !e.isInput(x) {
			continue
		}
		shape := x.Shape()
		if hasRows(x) {
			shape[0] = b.rows
		}
		bindings = append(bindings, exec.In(x, values, shape...))
	}
	if b.rows > 0 || e.rows != expr.Any {
		bindings = append(bindings, exec.In(e.counter, nil, b.rows, 0))
	}
	return bindings
}

// run computes and writes the results. Kept has the text of each batch of the last pass.
func (e *evaluation[T]) run(source stream.Source, fixed *batch[T], kept <-chan []cells) error {
	if source.Batches == nil {
		if err := e.writer.start(e.layout()); err != nil {
			return err
		}
	}
	totals, err := e.program.Run(e.ctx, source, func(r *stream.Results) error {
		var text []cells
		if e.keep {
			text = <-kept
		}
		return e.write(r, true, text)
	}, e.bind(fixed)...)
	if err != nil {
		return err
	}
	if err := e.write(totals, false, fixed.kept); err != nil {
		return err
	}
	return e.writer.finish(totals.Rows)
}

// write writes the results that have rows, or those that have none.
func (e *evaluation[T]) write(from *stream.Results, withRows bool, kept []cells) error {
	b := block{kept: kept, rows: from.Rows, values: make([]*values, len(e.results))}
	for i, r := range e.results {
		if hasRows(r.node()) != withRows {
			continue
		}
		var narrow exec.Array[float32]
		var wide exec.Array[float64]
		var narrowErr, wideErr error
		switch n := r.node().(type) {
		case expr.Expr[float32]:
			narrow, narrowErr = stream.Values(from, n)
		case expr.Expr[float64]:
			wide, wideErr = stream.Values(from, n)
		}
		if err := cmp.Or(narrowErr, wideErr); err != nil {
			return err
		}
		b.values[i] = &values{narrow.Data, wide.Data}
	}
	if !slices.ContainsFunc(b.values, func(v *values) bool { return v != nil }) {
		return nil
	}
	return e.writer.write(b)
}
