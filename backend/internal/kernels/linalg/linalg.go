package linalg

import (
	"math"
	"runtime"
	"slices"

	"github.com/swell-go/swell/backend/internal/compiler/lane"
	"github.com/swell-go/swell/backend/internal/kernels/gemm"
	"github.com/swell-go/swell/backend/internal/kernels/routine"
	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/internal/elem"
	"github.com/swell-go/swell/internal/graph"
	"github.com/swell-go/swell/internal/mem"
	"github.com/swell-go/swell/internal/schedule"
	"github.com/swell-go/swell/internal/work"
)

// Compile returns the routine of a call.
func Compile(engine lane.Engine, s *schedule.Schedule, call *schedule.Call) (work.Routine, error) {
	t, err := lane.FloatType(call.Type)
	if err != nil {
		return nil, err
	}
	if call.Op == graph.Gelsd {
		t = lane.F64
	}
	k, err := newKernels(engine, t)
	return elem.Pick[routine.Factory](elem.Of(call.Type).Storage,
		func() work.Job { return &job[float32]{schedule: s, call: call, kernels: k} },
		func() work.Job { return &job[float64]{schedule: s, call: call, kernels: k} }), err
}

// kernels is the vector code of the factorizations.
type kernels struct {
	updater        *gemm.Updater
	unit, dividing lane.Kernel // substitutions
}

func newKernels(engine lane.Engine, t lane.Type) (k *kernels, err error) {
	k = &kernels{}
	if k.updater, err = gemm.NewUpdater(engine, t); err != nil {
		return nil, err
	}
	if k.unit, err = engine.Compile(substitution(t, true)); err != nil {
		return nil, err
	}
	k.dividing, err = engine.Compile(substitution(t, false))
	return k, err
}

type job[T dtype.Float] struct {
	*kernels
	schedule *schedule.Schedule
	call     *schedule.Call
	a, b     routine.Operand // without a second argument, b is a
	results  []routine.Operand
	own      int // where the private memory after the updater's starts
	repeats  int // how many right sides of least squares in a row have the same matrix
}

func (j *job[T]) Fit(env *work.Env, needs *work.Needs) {
	operand := func(array int) routine.Operand { return routine.OperandOf(j.schedule, env, array) }
	j.a, j.b = operand(j.call.Args[0]), operand(j.call.Args[len(j.call.Args)-1])
	j.results = routine.ResultsOf(j.schedule, env, j.call, j.results)
	if !slices.ContainsFunc(j.results, func(o routine.Operand) bool { return o.IsWanted() && o.Elements() > 0 }) {
		return
	}
	count, m, n, sides := 1, j.a.Shape[j.a.Rank-2], j.a.Shape[j.a.Rank-1], j.b.Shape[j.b.Rank-1]
	for _, size := range j.a.Shape[:j.a.Rank-2] {
		count *= size
	}
	nanos, longest := env.Tuning.Nanos.Call+float64(m)*float64(n)*float64(min(m, n)+sides)*env.Tuning.Nanos.LU, max(m, n, sides)
	allocated := 8 * (4*float64(m)*float64(n) + 100*float64(m+n))
	switch j.call.Op {
	case graph.Gelsd:
		j.repeats = repeatsOf(&j.a)
		count /= j.repeats
		allocated += 8 * float64(m+2*n) * float64(sides)
		needs.Private = max(needs.Private, j.updater.Private(&env.Tuning.GEMM, longest))
		fallthrough
	case graph.Geqrf, graph.Gesvd, graph.Syev, graph.Geev:
		needs.Own += allocated * float64(min(count, runtime.GOMAXPROCS(0)))
		nanos *= env.Tuning.Nanos.LAPACK
	case graph.Gesv, graph.Det, graph.Cofactors, graph.Cholesky, graph.Getrf:
		j.own = mem.Align(max(j.updater.Private(&env.Tuning.GEMM, longest), j.unit.FrameSize, j.dividing.FrameSize))
		extra := float64(matrixBytes(1, n, j.a.Size)+matrixBytes(1, sides, j.a.Size))*float64(m) + maxVectors*float64(vectorBytes(longest))
		needs.Private = max(needs.Private, j.own+int(min(extra, work.MaxBytes)))
	default:
		panic(noRoutine(j.call.Op))
	}
	needs.Phases = append(needs.Phases, work.Phase{Task: j, Count: count, Nanos: nanos * float64(count)})
}

// repeatsOf returns how many matrices in a row of a batch are one that is broadcast.
func repeatsOf(o *routine.Operand) int {
	repeats := 1
	for axis := o.Rank - 3; axis >= 0 && (o.Strides[axis] == 0 || o.Shape[axis] == 1); axis-- {
		repeats *= o.Shape[axis]
	}
	return repeats
}

// matrixOf returns what an operand has for one matrix of the batch: a matrix, a row
// or one element.
func (j *job[T]) matrixOf(w *work.Worker, o *routine.Operand, number int) matrix[T] {
	rowAxis, colAxis := -1, -1
	switch o.Rank - j.a.Rank {
	case 0:
		rowAxis, colAxis = o.Rank-2, o.Rank-1
	case -1:
		colAxis = o.Rank - 1
	}
	m := matrix[T]{Block: mem.Block{RowStride: o.Size, ColStride: o.Size}, rows: o.Extent(rowAxis), cols: o.Extent(colAxis)}
	if m.rows*m.cols > 0 {
		m.Block = o.Matrix(w, number, rowAxis, colAxis, 0, 0)
	}
	return m
}

func (j *job[T]) Do(number int, worker *work.Worker) {
	if j.call.Op == graph.Gelsd {
		j.leastSquares(number*j.repeats, worker)
		return
	}
	w := &workspace[T]{Worker: worker, kernels: j.kernels, free: j.own}
	a, b, out := j.matrixOf(worker, &j.a, number), j.matrixOf(worker, &j.b, number), factors[T]{j, worker, number}
	var err error
	switch j.call.Op { // a table of functions would put the workspace on the heap
	case graph.Gesv:
		err = solve(w, a, b, out.matrix(0))
	case graph.Det:
		err = det(w, a, out.matrix(0))
	case graph.Cofactors:
		err = cofactors(w, a, *b.at(0, 0), out.matrix(0))
	case graph.Cholesky:
		err = cholesky(w, a, out.matrix(0))
	case graph.Getrf:
		err = lu(w, a, out)
	case graph.Geqrf:
		err = qr(a, out)
	case graph.Gesvd:
		err = svd(a, out)
	case graph.Syev:
		err = eigh(a, out)
	case graph.Geev:
		err = eig(a, out)
	default:
		panic(noRoutine(j.call.Op))
	}
	if err != nil {
		worker.Fail(j.call, number, err)
	}
}

func noRoutine(op graph.Op) string { return "linalg: there is no routine for " + op.String() }

// leastSquares factors one matrix, and solves for each right side that shares it.
func (j *job[T]) leastSquares(first int, worker *work.Worker) {
	w := &workspace[float64]{Worker: worker, kernels: j.kernels}
	p, err := newPseudoInverse(j.matrixOf(worker, &j.a, first))
	if err != nil {
		worker.Fail(j.call, first, err)
		return
	}
	for number := first; number < first+j.repeats && !w.Cancelled(); number++ {
		if err := applyPseudoInverse(w, &p, j.matrixOf(worker, &j.b, number), j.matrixOf(worker, &j.results[0], number)); err != nil {
			worker.Fail(j.call, number, err)
			return
		}
	}
}

// when returns v if the condition holds, and otherwise 0.
func when(condition bool, v float64) float64 {
	if condition {
		return v
	}
	return 0
}

func isFinite(v float64) bool { return math.Abs(v) < math.Inf(1) }
