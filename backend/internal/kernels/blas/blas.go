// Package blas loads a shared BLAS library, without cgo. Importing it makes a Linux
// binary dynamic, so only package sysblas does, and package backend on macOS.
//
// It calls the Fortran entry points. They take only pointers, which is quicker
// through purego than the C ones, and the same under every calling convention.
//
// Open finds the symbols, refuses a build with 64-bit integers, and checks one small GEMM in
// each type. Gemm then passes row-major matrices as their column-major transposes, with no copy.
package blas

import (
	"errors"
	"fmt"
	"math"
	"runtime"
	"slices"
	"sync"

	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/internal/elem"
	"github.com/swell-go/swell/internal/mem"
)

// AcceleratePath is where macOS has its BLAS.
const AcceleratePath = "/System/Library/Frameworks/Accelerate.framework/Accelerate"

// Library is a loaded BLAS. It is never unloaded, since it may have threads.
type Library struct {
	sgemm, dgemm uintptr
	callers      chan struct{} // a semaphore that limits concurrent calls, or nil for no limit
}

// OpenBLAS takes a buffer from a global table for each call. The semaphores are global
// too, since one library may be opened many times and under several names.
var (
	// A single-threaded build does not lock the table, so concurrent calls can get the
	// same buffer, and then give wrong results.
	serialOpenBLAS = make(chan struct{}, 1)
	// A threaded build ends the process when the table is full. In any build, its own
	// threads leave at least 25 buffers for callers.
	threadedOpenBLAS = make(chan struct{}, 24)
)

// semaphoreFor returns the semaphore that a library needs, or nil.
func semaphoreFor(find func(symbol string) uintptr) chan struct{} {
	switch parallel := find("openblas_get_parallel"); {
	case parallel == 0:
		return nil
	case int32(call(parallel)) == 0:
		return serialOpenBLAS
	default:
		return threadedOpenBLAS
	}
}

// Open loads the library at a path, or by a name that the system finds, and checks
// that it multiplies.
func Open(path string) (*Library, error) {
	find, err := load(path)
	if err != nil {
		return nil, err
	}
	l := Library{callers: semaphoreFor(find)}
	var dscal uintptr
	for _, symbol := range []struct {
		name string
		into *uintptr
	}{{"sgemm_", &l.sgemm}, {"dgemm_", &l.dgemm}, {"dscal_", &dscal}} {
		if *symbol.into = find(symbol.name); *symbol.into != 0 {
			continue
		}
		if find(symbol.name+"64_") != 0 {
			return nil, fmt.Errorf("%s: %w", path, errWideIntegers)
		}
		return nil, fmt.Errorf("%s is not a BLAS: it has no symbol %s", path, symbol.name)
	}
	if hasWideIntegers(dscal) {
		return nil, fmt.Errorf("%s: %w", path, errWideIntegers)
	}
	if !multiplies[float32](&l) || !multiplies[float64](&l) {
		return nil, fmt.Errorf("%s gives a wrong answer for a small product", path)
	}
	return &l, nil
}

var errWideIntegers = errors.New("it is built with 64-bit integers: use a build with 32-bit ones")

// arguments is memory for a call's arguments. It is on the heap, which does not move.
type arguments struct {
	ints   []int32
	floats []float64
}

var spare = sync.Pool{New: func() any { return &arguments{make([]int32, 10), make([]float64, 2)} }}

func (a *arguments) int(i int) uintptr   { return mem.Of(a.ints[i:]).Bits() }
func (a *arguments) float(i int) uintptr { return mem.Of(a.floats[i:]).Bits() }

// hasWideIntegers scales a vector whose length is 1 if read as 32 bits, and
// negative, which means to do nothing, if read as 64.
func hasWideIntegers(dscal uintptr) bool {
	a := spare.Get().(*arguments)
	defer spare.Put(a)
	copy(a.ints, []int32{1, math.MinInt32, 1, 0})
	copy(a.floats, []float64{2, 3})
	call(dscal, a.int(0), a.float(0), a.float(1), a.int(2))
	return a.floats[1] != 6
}

func multiplies[T dtype.Float](l *Library) bool {
	var arena mem.Arena // which is on the heap
	size := dtype.Of[T]().Size()
	arena.Grow(10 * size)
	data := mem.Slice[T](arena.Addr, 10)
	copy(data, []T{1, 2, 3, 4, 5, 6})
	a := mem.Block{Addr: mem.Of(data), RowStride: 3 * size, ColStride: size}
	l.Gemm(dtype.Of[T](), 2, 2, 3, a, a.Transposed(), mem.Block{Addr: mem.Of(data[6:]), RowStride: 2 * size, ColStride: size})
	return slices.Equal(data[6:], []T{14, 32, 32, 77})
}

// Gemm is the function of a gemm.System. Fortran's matrices are column-major, so
// it asks for the transpose, bᵀ aᵀ.
func (l *Library) Gemm(t dtype.DType, m, n, k int, a, b, c mem.Block) {
	format, size := elem.Of(t).Storage, t.Size()
	form := func(x mem.Block, cols int) (transposed, leading int32) {
		if x.ColStride == size && x.RowStride >= cols*size {
			return 'N', int32(x.RowStride / size)
		}
		return 'T', int32(x.ColStride / size)
	}
	// With beta = 0 a BLAS should not read c, but some multiply it by 0, which keeps a
	// stale NaN. Accelerate is reported to do so for one row and a misaligned b.
	for row := range m {
		clear(mem.Slice[byte](c.From(row, 0).Addr, n*size))
	}
	if l.callers != nil {
		l.callers <- struct{}{}
		defer func() { <-l.callers }()
	}
	args := spare.Get().(*arguments)
	defer spare.Put(args)
	bForm, ldb := form(b, n)
	aForm, lda := form(a, k)
	copy(args.ints, []int32{bForm, aForm, int32(n), int32(m), int32(k), ldb, lda, int32(c.RowStride / size), int32(math.Float32bits(1))})
	copy(args.floats, []float64{1, 0})
	routine, one := elem.Pick(format, l.sgemm, l.dgemm), elem.Pick(format, args.int(8), args.float(0))
	// The last two are the lengths of the two strings.
	call(routine, args.int(0), args.int(1), args.int(2), args.int(3), args.int(4),
		one, b.Bits(), args.int(5), a.Bits(), args.int(6), args.float(1), c.Bits(), args.int(7), 1, 1)
	runtime.KeepAlive([3]mem.Block{a, b, c})
}
