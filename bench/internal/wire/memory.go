package wire

import (
	"fmt"
	"os"
	"unsafe"

	"golang.org/x/sys/unix"
)

// Float is an element type.
type Float interface{ float32 | float64 }

// Memory is the mapping that the benchmark and its peers share.
type Memory []byte

// Map maps the whole of f for reading and writing.
func Map(f *os.File) (Memory, error) {
	info, err := f.Stat()
	if err != nil {
		return nil, err
	}
	m, err := unix.Mmap(int(f.Fd()), 0, int(info.Size()), unix.PROT_READ|unix.PROT_WRITE, unix.MAP_SHARED)
	if err != nil {
		return nil, fmt.Errorf("mapping the shared memory: %w", err)
	}
	return m, nil
}

// Unmap releases the mapping. No view of it may be used afterwards.
func (m Memory) Unmap() error { return unix.Munmap(m) }

// Array is a row-major array in the shared memory.
type Array[T Float] struct {
	Data  []T
	Shape []int
}

// View returns a job's output and inputs, without copying them.
func View[T Float](m Memory, job Job) (out Array[T], in []Array[T]) {
	for _, r := range job.In {
		in = append(in, view[T](m, r))
	}
	return view[T](m, job.Out), in
}

// view is safe because the byte slice is bounds-checked first, regions start on
// page boundaries, and the mapping is outside the collector's heap.
func view[T Float](m Memory, r Region) Array[T] {
	bytes := m[r.Offset : r.Offset+r.Len()*int(unsafe.Sizeof(T(0)))]
	first := (*T)(unsafe.Pointer(unsafe.SliceData(bytes)))
	return Array[T]{Data: unsafe.Slice(first, r.Len()), Shape: r.Shape}
}
