package exec

import (
	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/expr"
	"github.com/swell-go/swell/internal/graph"
	"github.com/swell-go/swell/internal/mem"
)

// Binding ties an input or an output of a program to memory for a Run. Making one
// neither allocates nor checks anything, and one may serve many Runs.
type Binding struct {
	node *graph.Node
	data mem.Addr
	form
	array resizer // set only by Into
}

// form is a binding without its address. Sizes and layouts depend on nothing else, so
// they are cached while the forms stay the same.
type form struct {
	kind              kind
	length, offset    int
	rank, strideCount int
	shape, strides    [graph.MaxRank]int
}

type kind uint8

const (
	in kind = iota + 1
	inStrided
	out
	outStrided
	into
)

func (k kind) isOutput() bool { return k >= out }

// hasLayout reports whether a binding has more than a kind and a length.
func (f *form) hasLayout() bool { return f.rank > 0 || f.kind == inStrided || f.kind == outStrided }

// In binds an input to row-major data. A shape is needed only where the length
// leaves it open, as it does if the input has more than one expr.Any.
func In[T dtype.Float](x expr.Expr[T], data []T, shape ...int) Binding {
	b := Binding{node: graph.Of(x), data: mem.Of(data), form: form{kind: in, length: len(data), rank: len(shape)}}
	copy(b.shape[:], shape)
	return b
}

// InStrided binds an input to data in any layout: the element at index i, j, ...
// is data[offset + i*strides[0] + j*strides[1] + ...]. A stride may be 0 or negative.
func InStrided[T dtype.Float](x expr.Expr[T], data []T, offset int, shape, strides []int) Binding {
	b := In(x, data, shape...)
	b.kind, b.offset, b.strideCount = inStrided, offset, len(strides)
	copy(b.strides[:], strides)
	return b
}

// Out binds an output to dst, which must have exactly the result's length.
// [Program.ShapeOf] tells what that is.
func Out[T dtype.Float](y expr.Expr[T], dst []T) Binding { return outTo(graph.Of(y), dst) }

// OutStrided binds an output to elements in any layout, as [InStrided] does an
// input. The shape must be the result's. No two elements may share a place, and the
// rest of dst is left alone.
func OutStrided[T dtype.Float](y expr.Expr[T], dst []T, offset int, shape, strides []int) Binding {
	b := InStrided(y, dst, offset, shape, strides)
	b.kind = outStrided
	return b
}

// OutMask is [Out] for a mask.
func OutMask(m expr.Mask, dst []bool) Binding { return outTo(graph.Of(m), dst) }

// OutIndex is [Out] for an index.
func OutIndex(i expr.Index, dst []int) Binding { return outTo(graph.Of(i), dst) }

func outTo[E dtype.Float | bool | int](n *graph.Node, dst []E) Binding {
	return Binding{node: n, data: mem.Of(dst), form: form{kind: out, length: len(dst)}}
}

// Into binds an output to an array that Run sizes. It reuses the array's capacity
// if that is enough.
func Into[T dtype.Float](y expr.Expr[T], dst *Array[T]) Binding {
	b := Binding{node: graph.Of(y), form: form{kind: into}}
	if dst != nil {
		b.array = dst
	}
	return b
}
