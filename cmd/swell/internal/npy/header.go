// Package npy reads and writes NumPy's .npy files, some rows at a time.
//
// It does not use npyio, which reads only whole arrays, knows no version 3, and panics on
// a damaged header. The tests use that as their oracle.
package npy

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/swell-go/swell/dtype"
)

const (
	magic     = "\x93NUMPY"
	maxHeader = 1 << 20
)

var (
	errDamaged = errors.New("its .npy header is damaged")

	typeField  = regexp.MustCompile(`['"]descr['"]\s*:\s*(?:['"]([<>|=]?)([A-Za-z?])(\d*)[^'"]*['"]|\[)`)
	orderField = regexp.MustCompile(`['"]fortran_order['"]\s*:\s*(True|False)`)
	shapeField = regexp.MustCompile(`['"]shape['"]\s*:\s*\(([\d\s,L]*)\)`)

	readableWidths = map[string][]int{"f": {2, 4, 8}, "i": {1, 2, 4, 8}, "u": {1, 2, 4, 8}, "b": {1}}

	kindNames = map[string]string{
		"f": "float", "i": "int", "u": "uint", "c": "complex", "b": "bool", "?": "bool", "U": "str", "S": "bytes",
		"O": "object", "M": "datetime64", "m": "timedelta64", "V": "void", "": "structured",
	}
)

// File is an array in a file.
type File struct {
	Shape []int

	r                    io.ReaderAt
	kind                 byte // f, i, u or b
	width                int  // of an element, in bytes
	bigEndian, isFortran bool
	start                int64 // of the data
	raw                  []byte
}

// Open reads the header of a file of the given size.
func Open(r io.ReaderAt, size int64) (*File, error) {
	f := &File{r: r}
	text, err := f.readHeader()
	if err != nil {
		return nil, err
	}
	descr, order, shape := typeField.FindStringSubmatch(text), orderField.FindStringSubmatch(text), shapeField.FindStringSubmatch(text)
	if descr == nil || order == nil || shape == nil {
		return nil, errDamaged
	}
	if err := f.setType(descr[2], descr[3]); err != nil {
		return nil, err
	}
	f.bigEndian, f.isFortran = descr[1] == ">", order[1] == "True"
	bytes, extent := float64(f.width), 1.0
	for _, field := range strings.FieldsFunc(shape[1], func(r rune) bool { return r < '0' || r > '9' }) {
		n, err := strconv.Atoi(field)
		if extent *= float64(max(n, 1)); err != nil || extent > min(1<<50, math.MaxInt) {
			return nil, errDamaged
		}
		f.Shape, bytes = append(f.Shape, n), bytes*float64(n)
	}
	if has := size - f.start; float64(has) != bytes {
		return nil, fmt.Errorf("it has %d bytes of data, but shape %v takes %.0f", has, f.Shape, bytes)
	}
	return f, nil
}

func (f *File) readHeader() (string, error) {
	var prefix [len(magic) + 6]byte
	if _, err := f.r.ReadAt(prefix[:], 0); err != nil && !errors.Is(err, io.EOF) {
		return "", err
	}
	version, length := prefix[len(magic)], int64(binary.LittleEndian.Uint32(prefix[len(magic)+2:]))
	switch f.start = int64(len(prefix)); {
	case string(prefix[:len(magic)]) != magic:
		return "", errors.New("this is not a .npy file")
	case version == 1:
		f.start, length = f.start-2, length&math.MaxUint16
	case version != 2 && version != 3:
		return "", fmt.Errorf("it has version %d of the .npy format, and only 1 to 3 are known", version)
	}
	text := make([]byte, min(length, maxHeader))
	if n, _ := f.r.ReadAt(text, f.start); int64(n) < length {
		return "", errDamaged
	}
	f.start += length
	return string(text), nil
}

func (f *File) setType(kind, width string) error {
	f.width, _ = strconv.Atoi(width) // 0 if there is none
	if slices.Contains(readableWidths[kind], f.width) {
		f.kind = kind[0]
		return nil
	}
	name, ok := kindNames[kind]
	if !ok {
		name = kind + width
	} else if strings.ContainsAny(kind, "fiuc") {
		name += strconv.Itoa(8 * f.width)
	}
	return fmt.Errorf("%w %s: only float16, float32, float64, integers and bool can be read", dtype.ErrUnsupported, name)
}

// IsFloat32 reports whether that is the type of the elements.
func (f *File) IsFloat32() bool { return f.kind == 'f' && f.width == 4 }

// IsBool reports whether that is the type of the elements, which are read as 0 and 1.
func (f *File) IsBool() bool { return f.kind == 'b' }

var descriptions = map[dtype.DType]string{dtype.Float32: "<f4", dtype.Float64: "<f8", dtype.Bool: "|b1", dtype.Int: "<i8"}

// Header returns the start of a file. Its length does not depend on the first size, so
// that can be put right once the rows are written.
func Header(t dtype.DType, shape []int) []byte {
	const alignment, longestSize = 64, 20
	sizes := ""
	for _, size := range shape {
		sizes += strconv.Itoa(size) + ","
	}
	text := fmt.Sprintf("{'descr': '%s', 'fortran_order': False, 'shape': (%s), }", descriptions[t], sizes)
	prefix := []byte(magic + "\x01\x00")
	used := len(prefix) + 2 + len(text)
	total := (used+longestSize-strings.Index(sizes, ","))/alignment*alignment + alignment
	text += strings.Repeat(" ", total-used-1) + "\n"
	return append(binary.LittleEndian.AppendUint16(prefix, uint16(len(text))), text...)
}
