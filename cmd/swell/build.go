package main

import (
	"fmt"
	"maps"
	"slices"

	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/expr"
	"github.com/swell-go/swell/expr/formula"
)

// graph is the formula of a job, for some shapes of its variables.
type graph[T dtype.Float] struct {
	variables map[string]expr.Expr[T]
	outputs   []formula.Output
}

// build gives each column so many rows, which may be expr.Any. An array whose first size is
// streamed gets expr.Any in its place.
func build[T dtype.Float](j *job, rows, streamed int) (g graph[T], err error) {
	g.variables = map[string]expr.Expr[T]{}
	for _, a := range j.arrays {
		shape := slices.Clone(a.Shape)
		if len(shape) > 0 && shape[0] == streamed {
			shape[0] = expr.Any
		}
		g.variables[a.variable] = expr.Input[T](a.variable, shape...)
		if err := g.variables[a.variable].Err(); err != nil {
			return g, a.blame(err)
		}
	}
	scope := map[string]expr.Expr[T]{}
	for _, a := range j.archives {
		for _, name := range a.members {
			scope[name] = expr.Expr[T]{} // not used, but there to be suggested
		}
	}
	for _, c := range j.chains {
		for _, name := range c.names {
			scope[name] = expr.Expr[T]{} // likewise
		}
		for _, variable := range c.variables {
			g.variables[variable] = expr.Vector[T](variable, rows)
		}
	}
	maps.Copy(scope, g.variables)
	if g.outputs, err = formula.Build(j.formula, scope); err != nil {
		return g, j.explainBuild(err)
	}
	for _, c := range j.chains {
		if len(c.variables) == 0 && !j.keep {
			return g, fmt.Errorf("%s has none of the formula's variables: its columns are %s", c.sources[0].name, someOf(c.names))
		}
	}
	return g, nil
}

func (g graph[T]) nodes() (nodes []expr.Node) {
	for _, o := range g.outputs {
		nodes = append(nodes, o.Node)
	}
	return nodes
}
