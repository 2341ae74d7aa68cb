package exec

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/internal/graph"
	"github.com/swell-go/swell/internal/mem"
)

// Array is a result: its elements in row-major order, and the size of each axis.
type Array[T dtype.Float] struct {
	Data  []T
	Shape []int
}

// resizer is an *Array of either type.
type resizer interface {
	room() (start mem.Addr, capacity int)
	resize(shape []int, length int) mem.Addr
	length() int
}

func (a *Array[T]) room() (mem.Addr, int) { return mem.Of(a.Data), cap(a.Data) }

func (a *Array[T]) length() int { return len(a.Data) }

func (a *Array[T]) resize(shape []int, length int) mem.Addr {
	if cap(a.Data) < length {
		a.Data = make([]T, length)
	}
	a.Data, a.Shape = a.Data[:length], append(a.Shape[:0], shape...)
	return mem.Of(a.Data)
}

// An array of more than maxPrinted elements shows only the ends of its long axes.
const (
	maxPrinted = 1000
	printedEnd = 3
)

// String prints the array as a matrix, with its columns lined up:
//
//	[[  1 2.5]
//	 [-30   4]]
func (a Array[T]) String() string {
	length := 1
	for _, size := range a.Shape {
		length = graph.Times(length, max(size, 0))
	}
	switch {
	case length != len(a.Data):
		return fmt.Sprintf("%v (does not fill shape %v)", Array[T]{a.Data, []int{len(a.Data)}}, a.Shape)
	case length == 0:
		return "[]"
	}
	p := printer{elide: length > maxPrinted, widths: map[int]int{}}
	format := func(i int) string { return strconv.FormatFloat(float64(a.Data[i]), 'g', -1, 8*dtype.Of[T]().Size()) }
	p.print(a.Shape, 0, 0, 0, format) // to learn the widths
	p.Reset()
	p.print(a.Shape, 0, 0, 0, format)
	return p.String()
}

type printer struct {
	strings.Builder
	elide  bool
	widths map[int]int // by column
}

// print writes one sub-array. Index is its row-major position among the sub-arrays at its
// depth, and column its position in its parent.
func (p *printer) print(shape []int, depth, index, column int, format func(int) string) {
	if depth == len(shape) {
		text := format(index)
		p.widths[column] = max(p.widths[column], len(text))
		p.WriteString(strings.Repeat(" ", p.widths[column]-len(text)) + text)
		return
	}
	separator := " "
	if inner := len(shape) - depth - 1; inner > 0 {
		separator = strings.Repeat("\n", inner) + strings.Repeat(" ", depth+1)
	}
	p.WriteByte('[')
	for i, size := 0, shape[depth]; i < size; i++ {
		if i > 0 {
			p.WriteString(separator)
		}
		if p.elide && i == printedEnd && size > 2*printedEnd {
			p.WriteString("..." + separator)
			i = size - printedEnd
		}
		p.print(shape, depth+1, index*size+i, i, format)
	}
	p.WriteByte(']')
}
