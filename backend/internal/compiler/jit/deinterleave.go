package jit

import (
	"math/bits"
	"slices"

	"github.com/swell-go/swell/backend/internal/compiler/lane"
)

// An operand with several fields is an array of structures in memory: x0 y0 z0 x1 y1 z1...
// The body wants a structure of arrays: a vector of x, one of y and one of z. This file
// transposes between the two in registers, with shuffles.

// deinterleave rewrites each load and store of a field. Afterwards an instruction's
// Field says which whole vector of the operand's memory it moves.
func (g *generator) deinterleave(code []lane.Instr) []lane.Instr {
	b, values := g.builder(), make([]lane.Value, len(code))
	used, fields := make([]int, len(g.Operands)), make([][]lane.Value, len(g.Operands))
	for _, in := range code {
		if in.Op == lane.Load {
			used[in.Imm]++
		}
	}
	for v, in := range code {
		if in.Op != lane.Load && in.Op != lane.Store || g.Operands[in.Imm].Fields == 1 {
			values[v] = b.Copy(in, values)
			continue
		}
		count, field, vectors := g.Operands[in.Imm].Fields, in.Field, &fields[in.Imm]
		if in.Op == lane.Store {
			if *vectors = append(*vectors, values[in.Args[0]]); len(*vectors) == count {
				for i, vector := range g.transpose(b, *vectors, g.lanes, count) {
					in.Field, in.Args[0] = uint8(i), vector
					b.Emit(in)
				}
			}
			continue
		}
		if *vectors == nil {
			for in.Field = 0; int(in.Field) < count; in.Field++ {
				*vectors = append(*vectors, b.Emit(in))
			}
			*vectors = g.transpose(b, *vectors, count, used[in.Imm])
		}
		values[v] = (*vectors)[field]
	}
	return b.Code()
}

// transpose reads vectors as a matrix with rows of the given width, and returns
// its transpose. The caller will use only wanted of the results.
//
// It takes the cheapest of three ways. The direct one builds each result with a shuffle for
// each further vector that it draws on. If the height is a power of two, log2(height) perfect
// shuffles of all the elements transpose too, at one instruction for each vector. If the
// width is, so do log2(width) inverse perfect shuffles.
func (g *generator) transpose(b *lane.Builder, vectors []lane.Value, width, wanted int) []lane.Value {
	n := len(vectors) * g.lanes
	height := n / width
	rounds, from := 1, func(i int) int { return i%height*width + i/height }
	shuffles := wanted * (min(len(vectors), g.lanes) - 1)
	try := func(size int, step func(int) int) {
		if times := bits.Len(uint(size)) - 1; size == 1<<times && times*len(vectors) < shuffles {
			rounds, from, shuffles = times, step, times*len(vectors)
		}
	}
	try(height, func(i int) int { return i/2 + i%2*n/2 })
	try(width, func(i int) int { return 2*i%n + 2*i/n })
	for range rounds {
		next := make([]lane.Value, len(vectors))
		for v := range next {
			next[v] = g.pickLanes(b, vectors, func(i int) int { return from(v*g.lanes + i) })
		}
		vectors = next
	}
	return vectors
}

// pickLanes returns the vector whose lane i is element from(i) of the given ones, laid end to
// end. It starts with one source vector, and each Shuffle blends in the lanes of one more.
func (g *generator) pickLanes(b *lane.Builder, vectors []lane.Value, from func(int) int) lane.Value {
	var sources []int
	pattern := make([]int, g.lanes)
	for i := range pattern {
		pattern[i] = from(i) % g.lanes
		if source := from(i) / g.lanes; !slices.Contains(sources, source) {
			sources = append(sources, source)
		}
	}
	result := vectors[sources[0]]
	for _, source := range sources[min(1, len(sources)-1):] {
		for i := range pattern {
			if from(i)/g.lanes == source {
				pattern[i] = g.lanes + from(i)%g.lanes
			}
		}
		number := slices.IndexFunc(g.patterns, func(known []int) bool { return slices.Equal(known, pattern) })
		if number < 0 {
			number, g.patterns = len(g.patterns), append(g.patterns, slices.Clone(pattern))
		}
		result = b.Op(lane.Shuffle, b.Source(lane.Pattern, b.Type(result), number), vectors[source], result)
		for i := range pattern {
			if from(i)/g.lanes == source || from(i)/g.lanes == sources[0] {
				pattern[i] = i // it is in place now
			}
		}
	}
	return result
}
