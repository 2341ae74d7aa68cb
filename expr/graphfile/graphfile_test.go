package graphfile_test

import (
	"bytes"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"io"
	"math"
	"os"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/dtype/approx"
	"github.com/swell-go/swell/exec"
	"github.com/swell-go/swell/expr"
	"github.com/swell-go/swell/expr/graphfile"
	"github.com/swell-go/swell/internal/tools/testkit/naive"
)

func save(t testing.TB, outputs ...graphfile.Port) []byte {
	t.Helper()
	var file bytes.Buffer
	require.NoError(t, graphfile.Save(&file, outputs...))
	return file.Bytes()
}

func load(file []byte) (*graphfile.Graph, error) { return graphfile.Load(bytes.NewReader(file)) }

func numbers(n expr.Node) array {
	switch n := n.(type) {
	case expr.Expr[float32]:
		return expr.Cast[float64](n)
	case expr.Mask:
		return expr.Where(n, expr.Const(1.0), expr.Const(0.0))
	case expr.Index:
		return expr.FromIndex[float64](n)
	}
	return n.(array).Named("result")
}

func filled[T dtype.Float](x expr.Expr[T]) exec.Binding {
	shape := x.Shape()
	for a, size := range shape {
		if size == expr.Any {
			shape[a] = 3
		}
	}
	data := make([]T, min(naive.Size(shape), 1000))
	for i := range data {
		data[i] = T(i*i%11+1) / 13
	}
	return exec.In(x, data, shape...)
}

// run computes every output of a graph from inputs that depend on their shapes alone.
func run(t testing.TB, g *graphfile.Graph) ([]exec.Array[float64], error) {
	var bindings []exec.Binding
	for _, in := range g.Inputs {
		if x, ok := in.Node.(array); ok {
			bindings = append(bindings, filled(x))
		} else {
			bindings = append(bindings, filled(in.Node.(expr.Expr[float32])))
		}
	}
	results, outputs := make([]exec.Array[float64], len(g.Outputs)), make([]array, len(g.Outputs))
	for i, out := range g.Outputs {
		outputs[i] = numbers(out.Node)
		bindings = append(bindings, exec.Into(outputs[i], &results[i]))
	}
	prog, err := exec.Config{MaxMemory: 1 << 24}.Compile(expr.Nodes(outputs...)...)
	if err != nil {
		return nil, err
	}
	return results, prog.Run(t.Context(), bindings...)
}

func TestVersion1FileComputesWhatItsGraphDoes(t *testing.T) {
	file, err := os.ReadFile("testdata/version1.swell")
	require.NoError(t, err)
	built := version1()
	want, err := run(t, built)
	require.NoError(t, err)
	for _, file := range [][]byte{file, save(t, built.Outputs...)} {
		loaded, err := load(file)
		require.NoError(t, err)
		got, err := run(t, loaded)
		require.NoError(t, err)
		require.Len(t, got, len(want))
		for i, out := range built.Outputs {
			assert.Equal(t, out.Name, loaded.Outputs[i].Name)
			assert.Equal(t, out.Node.DType(), loaded.Outputs[i].Node.DType())
			assert.True(t, approx.EqualArray(t, want[i], got[i]), "output %d", i)
		}
		_, err = graphfile.Find[expr.Expr[float32]](loaded.Inputs, "v \xff")
		assert.NoError(t, err)
		assert.Equal(t, save(t, built.Outputs...), save(t, loaded.Outputs...))
	}
}

func TestConstantsKeepEveryBit(t *testing.T) {
	bits := []uint32{0x7fa00001, 0xffc12345, 0x80000000, 1, 0x7f800000} // a signalling NaN first
	var data []float32
	for _, b := range bits {
		data = append(data, math.Float32frombits(b))
	}
	g, err := load(save(t, graphfile.Port{Node: expr.Of(data)}, graphfile.Port{Name: "empty", Node: expr.Of([]float64{}, 0, 3)}))
	require.NoError(t, err)
	got, err := exec.Eval(g.Outputs[0].Node.(expr.Expr[float32]))
	require.NoError(t, err)
	for i, b := range bits {
		assert.Equal(t, b, math.Float32bits(got.Data[i]))
	}
	assert.Equal(t, []int{0, 3}, g.Outputs[1].Node.Shape())
}

func TestInputsOfOneNameStayTwo(t *testing.T) {
	a, b := expr.Vector[float64]("x", 2), expr.Vector[float64]("x", 2)
	g, err := load(save(t, graphfile.Port{Name: "y", Node: a.Sub(b)}))
	require.NoError(t, err)
	got, err := exec.Eval(g.Outputs[0].Node.(array), exec.In(g.Inputs[0].Node.(array), []float64{1, 2}), exec.In(g.Inputs[1].Node.(array), []float64{5, 7}))
	require.NoError(t, err)
	assert.Equal(t, []float64{-4, -5}, got.Data)

	_, err = graphfile.Find[array](g.Inputs, "x")
	assert.ErrorContains(t, err, `2 ports are named "x"`)
	_, err = graphfile.Find[array](g.Outputs, "z")
	assert.ErrorContains(t, err, `0 ports are named "z", among ["y"]`)
	_, err = graphfile.Find[expr.Expr[float32]](g.Outputs, "y")
	assert.ErrorIs(t, err, dtype.ErrUnsupported)
}

func TestDeepGraph(t *testing.T) {
	y, one := expr.Const(0.0), expr.Const(1.0)
	for range 300_000 {
		y = y.Add(one)
	}
	g, err := load(save(t, graphfile.Port{Node: y}))
	require.NoError(t, err)
	got, err := exec.Eval(g.Outputs[0].Node.(array))
	require.NoError(t, err)
	assert.Equal(t, []float64{300_000}, got.Data)
}

func TestSaveRefusesMistakes(t *testing.T) {
	var file bytes.Buffer
	assert.ErrorContains(t, graphfile.Save(&file), "at least one output")
	assert.ErrorContains(t, graphfile.Save(&file, graphfile.Port{Name: "y"}), "zero value")
	assert.ErrorContains(t, graphfile.Save(&file, graphfile.Port{Node: expr.Const(1.0).Sum(3)}), "axis 3")
	assert.Zero(t, file.Len())

	reader, writer := io.Pipe()
	require.NoError(t, reader.Close())
	assert.ErrorIs(t, graphfile.Save(writer, graphfile.Port{Node: expr.Const(1.0)}), io.ErrClosedPipe)
	_, err := graphfile.Load(iotest.ErrReader(io.ErrNoProgress))
	assert.ErrorIs(t, err, io.ErrNoProgress)
}

func TestEveryCutAndFlippedBitIsFound(t *testing.T) {
	file := save(t, graphfile.Port{Name: "y", Node: expr.Vector[float32]("x", 2).Mul(expr.Of([]float32{3, 4})).Sum()})
	for i := range file {
		_, err := load(file[:i])
		assert.ErrorIs(t, err, graphfile.ErrDamaged)
		for bit := range 8 {
			damaged := slices.Clone(file)
			damaged[i] ^= 1 << bit
			_, err := load(damaged)
			assert.True(t, errors.Is(err, graphfile.ErrDamaged) || errors.Is(err, graphfile.ErrTooNew), "byte %d: %v", i, err)
		}
	}
}

// The next three write a file as docs/formats.md says.

func frame(version uint32, body []byte) []byte {
	file := binary.LittleEndian.AppendUint32([]byte("\x89Swell\r\n"), version)
	file = append(binary.LittleEndian.AppendUint64(file, uint64(len(body))), body...)
	return binary.LittleEndian.AppendUint32(file, crc32.ChecksumIEEE(file))
}

func node(op, dtype string, args, ints []int64, payload string) (b []byte) {
	for _, text := range []string{op, dtype} {
		b = append(binary.AppendVarint(b, int64(len(text))), text...)
	}
	for _, list := range [][]int64{args, ints} {
		b = binary.AppendVarint(b, int64(len(list)))
		for _, n := range list {
			b = binary.AppendVarint(b, n)
		}
	}
	return append(binary.AppendVarint(b, int64(len(payload))), payload...)
}

// body makes the last node the one output, with no name.
func body(nodes ...[]byte) []byte {
	b := append(binary.AppendVarint(nil, int64(len(nodes))), slices.Concat(nodes...)...)
	return binary.AppendVarint(append(b, 2, 0), int64(len(nodes)-1))
}

func TestLoadChecksWhatBuildingDoes(t *testing.T) {
	type list = []int64
	start := [][]byte{
		node("Input", "float64", nil, list{math.MinInt64, 3}, "x"),
		node("Input", "float32", nil, list{3}, "narrow"),
		node("Input", "float64", nil, list{2}, "short"),
		node("IsNaN", "bool", list{0}, nil, ""),
		node("Grad", "float64", list{0, 0}, nil, ""),
	}
	g, err := load(frame(1, body(append(start, node("Sum", "float64", list{0}, list{-1}, ""))...)))
	require.NoError(t, err)
	assert.Equal(t, []int{expr.Any}, g.Outputs[0].Node.Shape())

	for _, c := range []struct {
		last    []byte
		kind    error
		message string
	}{
		{node("Add", "float64", list{0, 2}, nil, ""), graphfile.ErrDamaged, "sizes 3 and 2 do not match"},
		{node("Sum", "float64", list{0}, list{2}, ""), graphfile.ErrDamaged, "axis 2 is out of range"},
		{node("Add", "float64", list{1, 0}, nil, ""), graphfile.ErrDamaged, "operands"},
		{node("Add", "float64", list{0}, nil, ""), graphfile.ErrDamaged, "operands"},
		{node("Exp", "bool", list{3}, nil, ""), graphfile.ErrDamaged, "operands"},
		{node("Exp", "float64", list{4}, nil, ""), graphfile.ErrDamaged, "operands"},
		{node("Diag", "float64", list{2}, nil, ""), graphfile.ErrDamaged, "operands"},
		{node("Exp", "float64", list{5}, nil, ""), graphfile.ErrDamaged, "not an earlier node"},
		{node("Exp", "float32", list{0}, nil, ""), graphfile.ErrDamaged, "it gives float64"},
		{node("Slice", "float64", list{0}, list{0}, ""), graphfile.ErrDamaged, "parameters"},
		{node("QR", "float64", list{0}, list{2}, ""), graphfile.ErrDamaged, "parameters"},
		{node("GradResult", "float64", list{4}, list{1}, ""), graphfile.ErrDamaged, "parameters"},
		{node("Grad", "float64", list{0, 0}, nil, ""), graphfile.ErrDamaged, "is no node"},
		{node("Convolve", "float64", list{0, 0}, list{3}, ""), graphfile.ErrDamaged, "not a mode"},
		{node("Of", "float32", nil, list{2}, "1234"), graphfile.ErrDamaged, "1 elements do not fill a shape of 2"},
		{node("Input", "float32", nil, list{1 << 30, 1 << 30}, ""), graphfile.ErrDamaged, "cannot have more than"},
		{node("Input", "float16", nil, nil, ""), dtype.ErrUnsupported, `"float16"`},
		{node("Input", "bool", nil, nil, ""), dtype.ErrUnsupported, "bool"},
		{node("Gamma", "float64", list{0}, nil, ""), graphfile.ErrTooNew, `"Gamma"`},
		{node("Scatter", "float64", list{0}, nil, ""), graphfile.ErrTooNew, "no such operation"},
	} {
		_, err := load(frame(1, body(append(start, c.last)...)))
		assert.ErrorIs(t, err, c.kind)
		assert.ErrorContains(t, err, c.message)
	}
	_, err = load(frame(2, nil))
	assert.ErrorIs(t, err, graphfile.ErrTooNew)
	assert.ErrorContains(t, err, "version 2")
	_, err = graphfile.Load(strings.NewReader("a,b\n"))
	assert.ErrorContains(t, err, "does not start as one")
}

// Whatever has a good checksum is refused, or else compiles and runs without a panic.
func FuzzLoad(f *testing.F) {
	for _, out := range version1().Outputs {
		file := save(f, out)
		f.Add(file[20 : len(file)-4])
	}
	f.Fuzz(func(t *testing.T, body []byte) {
		g, err := load(frame(1, body))
		if err != nil {
			require.Nil(t, g)
			return
		}
		again, err := load(save(t, g.Outputs...))
		require.NoError(t, err)
		require.Equal(t, save(t, g.Outputs...), save(t, again.Outputs...))
		_, _ = run(t, g)
	})
}
