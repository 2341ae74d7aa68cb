package main

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math"
	"os"
	"strings"
	"testing"

	"codeberg.org/sbinet/npyio/npy"
	"codeberg.org/sbinet/npyio/npz"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// npyFile writes an array as the format's specification says. A > in descr makes it big-endian.
func npyFile[E any](descr, isFortran, shape string, data ...E) string {
	header := fmt.Sprintf("{'descr': %s, 'fortran_order': %s, 'shape': %s, }\n", descr, isFortran, shape)
	order := binary.ByteOrder(binary.LittleEndian)
	if strings.Contains(descr, ">") {
		order = binary.BigEndian
	}
	file, err := binary.Append(append(binary.LittleEndian.AppendUint16([]byte("\x93NUMPY\x01\x00"), uint16(len(header))), header...), order, data)
	if err != nil {
		panic(err)
	}
	return string(file)
}

func TestArraysAreRead(t *testing.T) {
	var fromNpyio bytes.Buffer
	require.NoError(t, npy.Write(&fromNpyio, []float64{0.1, 2}))
	s := newShell(t)
	for file, want := range map[string]string{
		fromNpyio.String(): "x\n0.1\n2\n",
		npyFile[float64]("'<f8'", "True", "(2, 3)", 1, 4, 2, 5, 3, 6):                     "x[0],x[1],x[2]\n1,2,3\n4,5,6\n",
		npyFile[int16]("'>i2'", "True", "(2, 2, 2)", 1, 5, 3, 7, 2, 6, 4, -8):             "x[0][0],x[0][1],x[1][0],x[1][1]\n1,2,3,4\n5,6,7,-8\n",
		npyFile[float32]("'>f4'", "False", "(1,)", 0.1):                                   "x\n0.1\n",
		npyFile[uint8]("'|u1'", "False", "()", 255):                                       "x\n255\n",
		npyFile[int64]("'<i8'", "False", "(2L,)", math.MinInt64, 1<<53-1):                 "x\n-9.223372036854776e+18\n9007199254740991\n",
		npyFile[float32]("'<f4'", "False", "(0, 2)"):                                      "x[0],x[1]\n",
		npyFile("'|b1'", "False", "(2,)", true, false):                                    "x\n1\n0\n",
		npyFile[uint16]("'<f2'", "False", "(5,)", 0x3e00, 0xfbff, 0x0001, 0x7c00, 0x7e00): "x\n1.5\n-65504\n5.960464477539063e-08\nInf\nNaN\n",
		npyFile[uint16]("'>f2'", "True", "(2, 2)", 0x3c00, 0x4200, 0x4000, 0x4400):        "x[0],x[1]\n1,2\n3,4\n",
	} {
		s.write("a.npy", file)
		assert.Equal(t, want, s.swell("eval", "x", "x=a.npy"))
	}
}

func TestArraysAreRefused(t *testing.T) {
	s, good := newShell(t), npyFile[float64]("'<f8'", "False", "(2,)", 1, 1e300)
	for file, message := range map[string]string{
		npyFile[complex128]("'<f16'", "False", "(1,)", 0):                "a.npy: unsupported element type float128",
		npyFile[complex128]("'<c16'", "False", "(1,)", 0):                "complex128",
		npyFile[uint64]("'<u8'", "False", "(1,)", math.MaxUint64):        "18446744073709551615 has no exact value",
		npyFile[byte]("'|O'", "False", "(1,)"):                           "object",
		npyFile[int64]("'<M8[ns]'", "False", "(1,)", 0):                  "datetime64",
		npyFile[int64]("[('a', '<i8')]", "False", "(1,)", 0):             "structured",
		npyFile[int32]("'<i4'", "False", "(2,)", 1, -(1<<24 + 1)):        "row 1, element 0: -16777217 has no exact value in float32",
		npyFile[byte]("'<f8'", "False", "(0, 99999999999, 99999999999)"): "damaged",
		npyFile[byte]("'|u1'", "False", "(1,1,1,1,1,1,1,1,1)", 1):        "rank 9",
		good:                                     "1e+300 is too large for float32",
		good[:len(good)-1]:                       "it has 15 bytes of data, but shape [2] takes 16",
		good[:20]:                                "damaged",
		strings.Replace(good, "\x01", "\x04", 1): "version 4",
		"x\n1\n":                                 "not a .npy file",
	} {
		s.write("a.npy", file)
		s.fails(message, "eval", "x", "x=a.npy", "--dtype", "float32")
	}
}

func TestArraysOfManyShapes(t *testing.T) {
	s := newShell(t, "m.npy", npyFile[float32]("'<f4'", "False", "(2, 2)", 1, 2, 3, 4), "v.npy", npyFile[float32]("'<f4'", "False", "(2,)", 10, 20),
		"w.npy", npyFile[float64]("'<f8'", "False", "(3,)", 1, 2, 6), "t.csv", "a\n1\n2\n")
	s.stdin = "a\n1\n2\n"
	for _, c := range [][]string{
		{"y[0],y[1]\n11,22\n13,24\n", "y = m + v", "m.npy", "v.npy"},
		{"y[0],y[1]\n7,10\n15,22\n", "y = m @ m", "m.npy"},
		{"y\n2\n3\n", "y = mean(m, axis=0)", "m.npy"},
		{"y\n3.3333333\n6.6666665\n", "y = v / 3", "v.npy"},
		{"y\n8\n19\n", "y = a + v - mean(w)", "-", "v.npy", "w.npy"},
		{"a,v,y\n1,10,11\n2,20,22\n", "y = a + v", "t.csv", "v.npy", "--keep"},
	} {
		assert.Equal(t, c[0], s.swell(append([]string{"eval"}, c[1:]...)...), c[1])
	}
	s.fails("sizes 2 and 3 do not match", "eval", "a + w", "t.csv", "w.npy")
	s.fails("both an array and a column", "eval", "a", "t.csv", "a=w.npy")
	s.fails("two arrays", "eval", "v", "v.npy", "v=w.npy")
}

// The array is in column-major order and takes several batches.
func TestArraysAreWritten(t *testing.T) {
	const rows = 200_001
	data := make([]float32, 2*rows)
	for i := range rows {
		data[i], data[rows+i] = float32(i%3), 1
	}
	s := newShell(t, "x.npy", npyFile("'<f4'", "True", fmt.Sprintf("(%d, 2)", rows), data...))
	s.swell("eval", "m = mean(x, axis=0); y = x - m; top = argmax(x, axis=1); big = max(x) > 1", "x.npy", "-o", "all.npz")
	archive, err := npz.Open("all.npz")
	require.NoError(t, err)
	defer func() { require.NoError(t, archive.Close()) }()
	var m, y []float32
	var top []int64
	var big bool
	require.NoError(t, archive.Read("m.npy", &m))
	require.NoError(t, archive.Read("y.npy", &y))
	require.NoError(t, archive.Read("top.npy", &top))
	require.NoError(t, archive.Read("big.npy", &big))
	assert.Equal(t, []float32{1, 1}, m)
	assert.Equal(t, []int{rows, 2}, archive.Header("y.npy").Descr.Shape)
	assert.Equal(t, []float32{-1, 0, 0, 0, 1, 0}, y[len(y)-6:])
	assert.Equal(t, []int64{1, 0, 0}, top[rows-3:])
	assert.True(t, big)

	s.swell("eval", "sum(x, axis=1)", "x.npy", "--dtype", "float64", "-o", "x.npy")
	file, err := os.ReadFile("x.npy")
	require.NoError(t, err)
	var sums []float64
	require.NoError(t, npy.Read(bytes.NewReader(file), &sums))
	assert.Equal(t, []float64{1, 2, 3}, sums[rows-3:])
	assert.Zero(t, (len(file)-8*rows)%64, "the data is aligned")
}
