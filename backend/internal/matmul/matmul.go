// Package matmul multiplies matrices with a blocked loop in plain Go.
package matmul

import (
	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/internal/mem"
	"github.com/swell-go/swell/internal/schedule"
	"github.com/swell-go/swell/internal/work"
)

// A task computes one block of the result, blockDepth terms at a time. It first
// copies its parts of both operands so that each dot product reads memory in order.
const (
	blockRows  = 64
	blockCols  = 64
	blockDepth = 256
)

type routine[T dtype.Float] struct {
	call    *schedule.Call
	regions [3]work.Region
}

// Compile returns the routine of a Gemm.
func Compile(s *schedule.Schedule, call *schedule.Call) work.Routine {
	var regions [3]work.Region
	for i, array := range []int{call.Args[0], call.Args[1], call.Result} {
		regions[i] = work.Region(s.Arrays[array].Buffer)
	}
	if call.Type == dtype.Float32 {
		return routine[float32]{call, regions}
	}
	return routine[float64]{call, regions}
}

type job[T dtype.Float] struct {
	routine[T]
	layouts      [3]*schedule.Layout // of a, b and the result
	m, n, k      int
	down, across int // blocks
}

func (r routine[T]) NewJob() work.Job { return &job[T]{routine: r} }

func (j *job[T]) Fit(env *work.Env, needs *work.Needs) {
	j.layouts = [3]*schedule.Layout{&env.Layouts[j.call.Args[0]], &env.Layouts[j.call.Args[1]], &env.Layouts[j.call.Result]}
	a, result := j.layouts[0], j.layouts[2]
	if result.Elements() == 0 {
		return
	}
	j.m, j.n, j.k = result.Shape[result.Rank-2], result.Shape[result.Rank-1], a.Shape[a.Rank-1]
	j.down, j.across = (j.m+blockRows-1)/blockRows, (j.n+blockCols-1)/blockCols

	const nanosPerTerm = 0.2
	needs.Private = max(needs.Private, (blockRows+blockCols)*blockDepth*j.call.Type.Size())
	needs.Phases = append(needs.Phases, work.Phase{
		Task:  j,
		Count: result.Elements() / (j.m * j.n) * j.down * j.across,
		Nanos: float64(result.Elements()) * float64(j.k) * nanosPerTerm,
	})
}

// matrix returns an operand's matrix in a batch, from the given row and column on.
func (j *job[T]) matrix(w *work.Worker, operand, batch, row, col int) mem.Block {
	l, size := j.layouts[operand], j.call.Type.Size()
	offset := l.Offset + row*l.Strides[l.Rank-2] + col*l.Strides[l.Rank-1]
	for a := l.Rank - 3; a >= 0; a-- {
		offset, batch = offset+batch%l.Shape[a]*l.Strides[a], batch/l.Shape[a]
	}
	return mem.Block{Addr: w.At(j.regions[operand]).Add(offset * size), RowStride: l.Strides[l.Rank-2] * size, ColStride: l.Strides[l.Rank-1] * size}
}

func (j *job[T]) Do(task int, w *work.Worker) {
	batch, row, col := task/j.across/j.down, task/j.across%j.down*blockRows, task%j.across*blockCols
	rows, cols, size := min(blockRows, j.m-row), min(blockCols, j.n-col), j.call.Type.Size()
	result := mem.Slice[T](j.matrix(w, 2, batch, row, col).Addr, (rows-1)*j.n+cols)
	for r := range rows {
		clear(result[r*j.n:][:cols])
	}
	packed := mem.Slice[T](w.Private.Addr, (blockRows+blockCols)*blockDepth)
	for term := 0; term < j.k && !w.Cancelled(); term += blockDepth {
		depth := min(blockDepth, j.k-term)
		a, b := packed[:rows*depth], packed[rows*depth:][:cols*depth]
		mem.Copy(mem.Block{Addr: mem.Of(a), RowStride: depth * size, ColStride: size}, j.matrix(w, 0, batch, row, term), rows, depth, size)
		mem.Copy(mem.Block{Addr: mem.Of(b), RowStride: size, ColStride: depth * size}, j.matrix(w, 1, batch, term, col), depth, cols, size)
		for r := 0; r < rows; r += 2 {
			for c := 0; c < cols; c += 2 {
				// At an odd edge the last line stands in for the missing one.
				r1, c1 := min(r+1, rows-1), min(c+1, cols-1)
				sums := dots(a[r*depth:][:depth], a[r1*depth:], b[c*depth:], b[c1*depth:])
				for i := range r1 - r + 1 {
					for k := range c1 - c + 1 {
						result[(r+i)*j.n+c+k] += sums[i][k]
					}
				}
			}
		}
	}
}

// dots returns the products of two rows with two columns, each as long as a0.
func dots[T dtype.Float](a0, a1, b0, b1 []T) [2][2]T {
	a1, b0, b1 = a1[:len(a0)], b0[:len(a0)], b1[:len(a0)]
	var s00, s01, s10, s11 T
	for i, x := range a0 {
		s00, s01 = s00+x*b0[i], s01+x*b1[i]
		s10, s11 = s10+a1[i]*b0[i], s11+a1[i]*b1[i]
	}
	return [2][2]T{{s00, s01}, {s10, s11}}
}
