// Package mem holds Swell's pointer arithmetic, so that no other package needs
// unsafe to address an array.
//
// It is safe because of two rules. Package exec proves that a binding's layout
// stays inside its slice before anything runs. And an [Addr] is only ever moved
// to an element that is about to be read or written, never past the end, so the
// garbage collector always sees a pointer into the right object.
package mem

import "unsafe"

// Line is the size of a cache line and of the widest vector.
const Line = 64

// Addr is the address of an element. It keeps the whole array alive.
type Addr struct{ p unsafe.Pointer }

// Of returns the address of the first element of s.
func Of[E any](s []E) Addr { return Addr{unsafe.Pointer(unsafe.SliceData(s))} }

// Slice returns the n elements that start at a.
func Slice[E any](a Addr, n int) []E { return unsafe.Slice((*E)(a.p), n) }

// At returns the element at a.
func At[E any](a Addr) *E { return (*E)(a.p) }

// From returns the V that starts at element i of the array of E at a.
func From[V, E any](a Addr, i int) *V {
	var e E
	return (*V)(unsafe.Add(a.p, uintptr(i)*unsafe.Sizeof(e)))
}

// Add returns the address that lies the given number of bytes after a.
func (a Addr) Add(bytes int) Addr { return Addr{unsafe.Add(a.p, bytes)} }

// Bits returns a as a number, for comparisons and for generated code. It stays
// valid while the Addr is alive, since arrays that reach a Run are on the heap,
// which does not move.
func (a Addr) Bits() uintptr { return uintptr(a.p) }

// FromBits undoes Bits. The caller must keep the original Addr alive.
func FromBits(bits uintptr) Addr { return *(*Addr)(unsafe.Pointer(&bits)) }

// Align rounds a size up to whole cache lines.
func Align(bytes int) int { return (bytes + Line - 1) &^ (Line - 1) }

// Arena is scratch memory that starts on a cache line.
type Arena struct {
	Addr
	size int
}

// Grow makes the arena at least the given size. It may lose the contents.
func (a *Arena) Grow(bytes int) {
	if bytes <= a.size {
		return
	}
	base := Of(make([]byte, bytes+Line))
	a.Addr, a.size = base.Add(int(-base.Bits()%Line)), bytes
}
