package mem

import "strconv"

// Block is a matrix in memory. Its strides are in bytes.
type Block struct {
	Addr
	RowStride, ColStride int
}

// From returns the block that starts at one of b's elements.
func (b Block) From(row, col int) Block {
	b.Addr = b.Add(row*b.RowStride + col*b.ColStride)
	return b
}

// Transposed returns the block whose rows are b's columns.
func (b Block) Transposed() Block { return Block{b.Addr, b.ColStride, b.RowStride} }

// Copy copies rows by cols elements of the given size between two blocks that
// do not overlap.
func Copy(dst, src Block, rows, cols, size int) {
	if cols < 8 && rows > cols { // the longer loop goes inside
		dst, src, rows, cols = dst.Transposed(), src.Transposed(), cols, rows
	}
	switch size {
	case 1:
		copyBlock[uint8](dst, src, rows, cols, size)
	case 4:
		copyBlock[uint32](dst, src, rows, cols, size)
	case 8:
		copyBlock[uint64](dst, src, rows, cols, size)
	default:
		panic("mem: no copy for elements of " + strconv.Itoa(size) + " bytes")
	}
}

func copyBlock[E uint8 | uint32 | uint64](dst, src Block, rows, cols, size int) {
	for r := range rows {
		to, from := dst.Add(r*dst.RowStride), src.Add(r*src.RowStride)
		if dst.ColStride == size && src.ColStride == size {
			copy(Slice[E](to, cols), Slice[E](from, cols))
			continue
		}
		copyLine[E](to, from, dst.ColStride, src.ColStride, cols)
	}
}

// copyLine is kept apart so that its loop has all the registers.
//
//go:noinline
func copyLine[E uint8 | uint32 | uint64](dst, src Addr, dstStride, srcStride, n int) {
	for to, from := 0, 0; n > 0; n, to, from = n-1, to+dstStride, from+srcStride {
		*At[E](dst.Add(to)) = *At[E](src.Add(from))
	}
}
