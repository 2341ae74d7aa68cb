package stream

import (
	"errors"
	"fmt"

	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/exec"
	"github.com/swell-go/swell/exec/internal/split"
	"github.com/swell-go/swell/expr"
	"github.com/swell-go/swell/internal/graph"
)

// Results holds outputs: those with rows for one batch, or else the aggregates.
type Results struct {
	// The results were computed from Rows rows of the source, starting at position First.
	First, Rows int

	places map[*graph.Node]int // in values
	values []split.Array
}

// placesOf returns the position of each node in a list.
func placesOf(nodes []*graph.Node) map[*graph.Node]int {
	places := make(map[*graph.Node]int, len(nodes))
	for i, n := range nodes {
		places[n] = i
	}
	return places
}

// Values returns an output.
func Values[T dtype.Float](r *Results, y expr.Expr[T]) (exec.Array[T], error) {
	a, err := r.find(graph.Of(y))
	if narrow, ok := any(a.Float32).(exec.Array[T]); ok {
		return narrow, err
	}
	return any(a.Float64).(exec.Array[T]), err
}

// Mask is [Values] for a mask, in row-major order.
func (r *Results) Mask(m expr.Mask) ([]bool, error) {
	a, err := r.find(graph.Of(m))
	return a.Mask, err
}

// Index is [Values] for an index, in row-major order.
func (r *Results) Index(i expr.Index) ([]int, error) {
	a, err := r.find(graph.Of(i))
	return a.Index, err
}

func (r *Results) find(n *graph.Node) (split.Array, error) {
	if r == nil {
		return split.Array{}, errors.New("the Results are nil")
	}
	if err := n.Failure(); err != nil {
		return split.Array{}, err
	}
	if i, ok := r.places[n]; ok {
		return r.values[i], nil
	}
	return split.Array{}, fmt.Errorf("%v is not among these results: the sink gets the outputs that have rows, and Run returns the others", n)
}
