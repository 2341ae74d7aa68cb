package main

import (
	"archive/zip"
	"bytes"
	"compress/gzip"
	"io"
	"strings"
	"testing"

	"github.com/klauspost/compress/zstd"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// zipFile takes the name and the contents of each member.
func zipFile(t *testing.T, method uint16, members ...string) string {
	var file bytes.Buffer
	archive := zip.NewWriter(&file)
	for i := 0; i < len(members); i += 2 {
		w, err := archive.CreateHeader(&zip.FileHeader{Name: members[i], Method: method})
		require.NoError(t, err)
		_, err = io.WriteString(w, members[i+1])
		require.NoError(t, err)
	}
	require.NoError(t, archive.Close())
	return file.String()
}

func compress(t *testing.T, extension, content string) string {
	var file bytes.Buffer
	var w io.WriteCloser = gzip.NewWriter(&file)
	if extension == ".zst" {
		var err error
		w, err = zstd.NewWriter(&file)
		require.NoError(t, err)
	}
	_, err := io.WriteString(w, content)
	require.NoError(t, err)
	require.NoError(t, w.Close())
	return file.String()
}

func TestCompressedFiles(t *testing.T) {
	const rows = 400_000 // more than the reader's buffer holds
	s := newShell(t)
	for _, extension := range []string{".gz", ".zst"} {
		packed := compress(t, extension, "x\n"+strings.Repeat("1.5\n", rows)) + compress(t, extension, strings.Repeat("2.5\n", rows))
		table, array := "t.csv"+extension, "a.npy"+extension
		s.write(table, packed)
		s.stdin = packed
		for _, file := range []string{table, "-"} {
			assert.Equal(t, "y\n1600000\n", s.swell("eval", "y = sum(x)", file))
			assert.Equal(t, "y\n400000\n", s.swell("eval", "y = sum(abs(x - mean(x)))", file), "two passes")
		}
		s.write(table, packed[:len(packed)-5])
		s.fails("data is cut short", "eval", "sum(x)", table)
		s.write(table, packed[:len(packed)-1]+"\x55")
		s.fails(table+": reading its", "eval", "sum(x)", table)

		s.stdin = compress(t, extension, npyFile[float64]("'<f8'", "False", "(2,)", 1, 2))
		s.write(array, s.stdin)
		assert.Equal(t, "y\n3\n6\n", s.swell("eval", "y = a + 2*b", array, "b=-"))
	}
}

func TestOwnOutputIsRead(t *testing.T) {
	s := newShell(t, "p.csv", people)
	s.swell("eval", "w = weight; heavy = weight > 60; top = argmax(weight); height / 2", "p.csv", "-o", "all.npz")
	assert.Equal(t, "y\n2\n91.75\n", s.swell("eval", "y = w * heavy + top + `height / 2`", "all.npz"))
	assert.Equal(t, "w,heavy,top,height / 2,y\n50,0,1,1,50\n90,1,1,0.75,90\n", s.swell("eval", "y = w", "all.npz", "--keep"))
	s.swell("eval", "w = 2 * w", "all.npz", "-o", "all.npz")
	assert.Equal(t, "y\n102\n181.5\n", s.swell("eval", "y = x + height", "x=all.npz", "p.csv"))

	s.swell("eval", "weight > 60", "p.csv", "-o", "m.npy")
	assert.Equal(t, "y\n0\n90\n", s.swell("eval", "y = where(m, weight, 0)", "m.npy", "p.csv"))
	s.fails("write (m != 0) for a condition", "eval", "~m", "m.npy")
}

func TestArchives(t *testing.T) {
	x := npyFile[float32]("'<f4'", "False", "(2,)", 1, 2)
	members := []string{"x.npy", x, "labels.npy", npyFile[byte]("'|O'", "False", "(1,)"), "README", "text"}
	s := newShell(t)
	for _, method := range []uint16{zip.Store, zip.Deflate} {
		s.stdin = zipFile(t, method, members...)
		s.write("a.npz", s.stdin)
		for _, file := range []string{"a.npz", "-"} {
			assert.Equal(t, "y\n0.33333334\n0.6666667\n", s.swell("eval", "y = x / 3", file))
		}
	}
	s.fails("labels.npy in a.npz: unsupported element type object", "eval", "labels", "a.npz")
	s.fails(`The arrays of a.npz are ["x" "labels"]`, "eval", "z", "a.npz")
	s.fails("leave out z=", "eval", "z", "z=a.npz")
	s.fails(`two arrays are named "x"`, "eval", "x", "a.npz", "a.npz")
	s.write("a.npz", strings.Replace(zipFile(t, zip.Store, members...), "\x80\x3f", "\x81\x3f", 1))
	s.fails("checksum", "eval", "x", "a.npz")
	s.write("t.xlsx", zipFile(t, zip.Deflate, "xl/workbook.xml", ""))
	s.fails("save the table as CSV", "eval", "x", "t.xlsx")
}

func TestHints(t *testing.T) {
	s := newShell(t, "t.csv", "x,y\n1,2\n", "table.txt", "1 2\n3 4\n", "a=b.csv", "x\n1\n", "rows.csv", "Ann,1\nBo,2\n",
		"gaps.txt", "x y z\n1   3\n", "late.txt", "x y\n1 2\n3\n", "v.npy", npyFile[float64]("'<f8'", "False", "()", 1))
	for _, c := range [][]string{
		{"for two operands write maximum(a, b)", "max(x, y)", "t.csv"},
		{"table.txt is a table, and only an array takes a name before it: leave out x=", "x", "x=table.txt"},
		{"there is no header: name the columns in the first row, or with --names", "x", "table.txt"},
		{"if that is a row of data, name the columns with --names", "x", "rows.csv"},
		{"the row has 2 cells, but --names has 3", "x", "table.txt", "--names", "x,y,z"},
		{"if this line is a header, leave out --names", "a", "t.csv", "--names", "a,b"},
		{"--names needs a name", "x", "t.csv", "--names", ""},
		{"give --delimiter spaces", "x", "gaps.txt"},
		{"a run of spaces is one delimiter", "x", "late.txt"},
		{"the formula comes first", "t.csv", "x"},
		{"Put the formula in quotes", "z", "=", "x", "t.csv"},
		{"name=v.npy gives it another name", "w", "v.npy"},
		{"--blank-rows is", "x", "t.csv", "--blank-rows", "keep"},
	} {
		s.fails(c[0], append([]string{"eval"}, c[1:]...)...)
	}
	assert.Equal(t, "x\n1\n", s.swell("eval", "x", "a=b.csv"))

	for _, c := range [][]string{
		{"goes after --", "x", "t.csv", "--kep"},
		{"Name a file", "sine(1) + x"},
		{"CumSum", "cumsum(name)", "rows.csv", "--names", "name,n"},
	} {
		_, messages, status := s.run(append([]string{"eval"}, c[1:]...)...)
		assert.Equal(t, 1, status)
		assert.NotContains(t, messages, c[0], "that is not the cause")
	}
}

func TestLongLines(t *testing.T) {
	s, long := newShell(t), strings.Repeat(strings.Repeat("c", 1023)+",", 65<<10)
	for _, c := range [][2]string{
		{long + "x\n1\n", "line 1 is longer than the 64 MB that a header or a row may have: each row needs a line of its own"},
		{"x\n1\n" + long, "line 3 is longer than the 64 MB"},
		{"x,t\n1,a\n2,\"" + long, "line 3: a cell opens a quote and does not close it within 64 MB"},
		{"x,t\n1,a\n" + strings.Repeat(",", 3<<20), "line 3 has more than the 2097152 cells"},
	} {
		s.stdin = c[0]
		s.fails(c[1], "eval", "x", "-")
	}
}
