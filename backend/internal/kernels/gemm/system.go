package gemm

import (
	"math"

	"github.com/swell-go/swell/backend/internal/kernels/routine"
	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/internal/mem"
	"github.com/swell-go/swell/internal/work"
)

// System is an external BLAS. It gets each GEMM of at least MinWork multiply-adds whose layouts it accepts.
type System struct {
	// Gemm sets c to a b, which are m by k and k by n, in a float type. In each
	// block one stride is the size of an element, and the other spans at least a line. The
	// rows of c have no gaps.
	Gemm    func(t dtype.DType, m, n, k int, a, b, c mem.Block)
	MinWork float64
}

// systemJob is the part of a job that a system BLAS does. That has threads of its
// own, so it gets the whole of each matrix.
type systemJob struct{ strips int }

type (
	systemGEMM     job
	systemEpilogue job
)

// suitsBLAS reports whether a matrix is row-major or column-major, with a leading dimension that
// a BLAS accepts. If so, it rewrites the stride of any axis of size 1 to agree with that.
func suitsBLAS(o *routine.Operand) bool {
	shape, strides := o.Shape[o.Rank-2:], o.Strides[o.Rank-2:]
	for _, inner := range []int{1, 0} {
		outer := 1 - inner
		apart := strides[outer]
		if shape[outer] == 1 {
			apart = shape[inner]
		}
		if (strides[inner] == 1 || shape[inner] == 1) && apart >= shape[inner] && max(apart, shape[outer]) <= math.MaxInt32 {
			strides[inner], strides[outer] = 1, apart
			return true
		}
	}
	return false
}

func (j *job) fitSystem(env *work.Env, needs *work.Needs) bool {
	if j.system == nil || j.k == 0 || float64(j.m)*float64(j.n)*float64(j.k) < j.system.MinWork ||
		!suitsBLAS(&j.a) || !suitsBLAS(&j.b) || !rowsContiguous(&j.c) || !suitsBLAS(&j.c) {
		return false
	}
	if j.isLocal {
		j.c.Region, j.c.Offset = work.Shared, needs.Share(j.c.Elements()*j.size)/j.size
	}
	needs.Phases = append(needs.Phases, work.Phase{Task: (*systemGEMM)(j), Count: j.batches})
	if j.fittedEpilogue != nil {
		j.width, j.strips = min(j.n, j.tuning.StreamWidth), routine.CeilDiv(j.m, j.tuning.StripRows)
		needs.Private = max(needs.Private, j.fittedEpilogue.Fit(env, j.width, 0))
		nanos := float64(j.c.Elements()) * j.fittedEpilogue.Nanos()
		needs.Phases = append(needs.Phases, work.Phase{Task: (*systemEpilogue)(j), Count: j.batches * j.strips, Nanos: nanos})
	}
	return true
}

func (j *systemGEMM) Do(batch int, w *work.Worker) {
	j.system.Gemm(j.call.Type, j.m, j.n, j.k, matrix(w, &j.a, batch, 0, 0), matrix(w, &j.b, batch, 0, 0), matrix(w, &j.c, batch, 0, 0))
}

func (j *systemEpilogue) Do(task int, w *work.Worker) {
	batch, row := task/j.strips, task%j.strips*j.tuning.StripRows
	for col := 0; col < j.n; col += j.width {
		j.fittedEpilogue.Apply(w, matrix(w, &j.c, batch, row, col), batch, row, col, min(j.tuning.StripRows, j.m-row), min(j.width, j.n-col))
	}
}
