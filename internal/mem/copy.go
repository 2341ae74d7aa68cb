package mem

// Block is a matrix in memory. Its strides are in bytes.
type Block struct {
	Addr
	RowStride, ColStride int
}

// Copy copies rows by cols elements of the given size between two blocks that
// do not overlap.
func Copy(dst, src Block, rows, cols, size int) {
	switch size {
	case 1:
		copyBlock[uint8](dst, src, rows, cols, size)
	case 4:
		copyBlock[uint32](dst, src, rows, cols, size)
	default:
		copyBlock[uint64](dst, src, rows, cols, size)
	}
}

func copyBlock[E uint8 | uint32 | uint64](dst, src Block, rows, cols, size int) {
	for r := range rows {
		to, from := dst.Add(r*dst.RowStride), src.Add(r*src.RowStride)
		if dst.ColStride == size && src.ColStride == size {
			copy(Slice[E](to, cols), Slice[E](from, cols))
			continue
		}
		for c := range cols {
			*At[E](to.Add(c * dst.ColStride)) = *At[E](from.Add(c * src.ColStride))
		}
	}
}
