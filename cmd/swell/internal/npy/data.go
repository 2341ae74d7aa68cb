package npy

import (
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"math/bits"
	"slices"

	"github.com/x448/float16"

	"github.com/swell-go/swell/dtype"
)

// chunkSize is how many elements are converted at a time, which bounds the buffers.
const chunkSize = 1 << 18

// RowSize returns the number of elements in a row. A scalar counts as one row.
func (f *File) RowSize() int {
	size := 1
	for _, n := range f.Shape[min(1, len(f.Shape)):] {
		size *= n
	}
	return size
}

// Rows returns the number of rows.
func (f *File) Rows() int {
	if len(f.Shape) == 0 {
		return 1
	}
	return f.Shape[0]
}

// Read fills dst with whole rows from the given one on, in row-major order. An integer
// must convert exactly, and a float must not overflow.
func Read[T dtype.Float](f *File, row int, dst []T) error {
	size := f.RowSize()
	if len(dst) == 0 {
		return nil
	}
	for part := range slices.Chunk(dst, max(chunkSize/size, 1)*size) {
		if err := f.fetch(row, len(part)/size); err != nil {
			return err
		}
		if at, problem := convert(f, part); problem != "" {
			return fmt.Errorf("row %d, element %d: %s %v", row+at/size, at%size, problem, dtype.Of[T]())
		}
		row += len(part) / size
	}
	return nil
}

// fetch leaves some rows in raw, row-major and little-endian.
func (f *File) fetch(first, rows int) (err error) {
	size := f.RowSize()
	f.raw = slices.Grow(f.raw[:0], rows*size*f.width)[:rows*size*f.width]
	if f.isFortran && size > 1 {
		err = f.gather(first, rows)
	} else {
		err = f.readAt(f.raw, int64(first)*int64(size))
	}
	if f.bigEndian {
		for element := range slices.Chunk(f.raw, f.width) {
			slices.Reverse(element)
		}
	}
	return err
}

func (f *File) readAt(b []byte, element int64) error {
	if n, err := f.r.ReadAt(b, f.start+element*int64(f.width)); n < len(b) {
		return fmt.Errorf("reading its data: %w", err)
	}
	return nil
}

// gather reads from a file in which the first index runs fastest: a stretch for each
// element of a row.
func (f *File) gather(first, rows int) error {
	size, stretch := f.RowSize(), make([]byte, rows*f.width)
	for column := range size {
		if err := f.readAt(stretch, int64(column)*int64(f.Shape[0])+int64(first)); err != nil {
			return err
		}
		place, rest := 0, column
		for _, n := range f.Shape[1:] {
			place, rest = place*n+rest%n, rest/n
		}
		for row := range rows {
			copy(f.raw[(row*size+place)*f.width:], stretch[row*f.width:][:f.width])
		}
	}
	return nil
}

// convert turns raw into numbers, or says which element will not go and why.
func convert[T dtype.Float](f *File, dst []T) (at int, problem string) {
	raw := f.raw
	switch {
	case f.IsFloat32():
		for i := range dst {
			dst[i] = T(math.Float32frombits(binary.LittleEndian.Uint32(raw[4*i:])))
		}
	case f.IsBool():
		for i := range dst {
			dst[i] = T(min(raw[i], 1))
		}
	case f.kind == 'f' && f.width == 2:
		for i := range dst {
			dst[i] = T(float16.Frombits(binary.LittleEndian.Uint16(raw[2*i:])).Float32())
		}
	case f.kind == 'f':
		for i := range dst {
			v := math.Float64frombits(binary.LittleEndian.Uint64(raw[8*i:]))
			if dst[i] = T(v); math.IsInf(float64(dst[i]), 0) && !math.IsInf(v, 0) {
				return i, fmt.Sprint(v, " is too large for")
			}
		}
	default:
		precision, unused := 53, 64-8*f.width
		if dtype.Of[T]() == dtype.Float32 {
			precision = 24
		}
		for i := range dst {
			var padded [8]byte
			copy(padded[:], raw[i*f.width:][:f.width])
			size, sign := binary.LittleEndian.Uint64(padded[:]), ""
			if dst[i] = T(size); f.kind == 'i' && int64(size<<unused) < 0 {
				size, sign = uint64(-(int64(size<<unused) >> unused)), "-"
				dst[i] = -T(size)
			}
			if bits.Len64(size)-bits.TrailingZeros64(size) > precision {
				return i, fmt.Sprint(sign, size, " has no exact value in")
			}
		}
	}
	return 0, ""
}

// Write writes elements as the data of a file whose Header has type t. It returns its buffer,
// to be given to it again.
func Write[T dtype.Float](w io.Writer, t dtype.DType, values []T, buffer []byte) ([]byte, error) {
	for part := range slices.Chunk(values, chunkSize) {
		buffer = encode(buffer[:0], t, part)
		if _, err := w.Write(buffer); err != nil {
			return buffer, err
		}
	}
	return buffer, nil
}

func encode[T dtype.Float](b []byte, t dtype.DType, values []T) []byte {
	switch t {
	case dtype.Float32:
		for _, v := range values {
			b = binary.LittleEndian.AppendUint32(b, math.Float32bits(float32(v)))
		}
	case dtype.Float64:
		for _, v := range values {
			b = binary.LittleEndian.AppendUint64(b, math.Float64bits(float64(v)))
		}
	case dtype.Int:
		for _, v := range values {
			b = binary.LittleEndian.AppendUint64(b, uint64(int64(v)))
		}
	case dtype.Bool:
		for _, v := range values {
			b = append(b, byte(v))
		}
	}
	return b
}
