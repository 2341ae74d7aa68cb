package main

import (
	"context"
	"encoding/csv"
	"fmt"
	"io"
	"math"
	"os"
	"runtime"
	"strconv"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const people = "name,weight,height\nAnn,50,2\nBo,90,1.5\n"

func TestResultsAsCSV(t *testing.T) {
	s := newShell(t, "p.csv", people, "more.csv", "height,weight\n1,7\n", "ages.csv", "age\n30\n40\n", "empty.csv", "weight\n")
	for _, c := range [][]string{
		{"bmi,z\n12.5,-1\n40,1\n", "bmi = weight / height**2; z = (bmi - mean(bmi)) / std(bmi)", "p.csv"},
		{"sum(weight),top\n140,1\n", "sum(weight); top = argmax(weight)", "p.csv"},
		{"m,heavy,all\n70,0,1\n70,1,1\n", "m = mean(weight); heavy = weight > m; all = all(height > 0)", "p.csv"},
		{"y\n0.6666667\n0.5\n", "y = height / 3", "p.csv", "--dtype", "float32"},
		{"a,b,c,d,e\n1e+21,1000000,1e-05,-Inf,NaN\n", "a = 1e21; b = 1e6; c = 1e-5; d = -inf; e = nan"},
		{"'-weight\n-50\n-90\n", "--", "-weight", "p.csv"},
		{"y\n2\n1.5\n", "_unused = weight; y = height", "p.csv"},
		{"name,weight,height,one\nAnn,100,2,1\nBo,180,1.5,1\n", "weight = 2*weight; one = 1", "p.csv", "--keep"},
		{"name,weight,height,one\nAnn,50,2,1\nBo,90,1.5,1\n", "one = 1", "p.csv", "--keep"},
		{"name,weight,height,c\nAnn,50,2,50\nBo,90,1.5,140\n", "c = cumsum(weight)", "p.csv", "--keep"},
		{"y[0],y[1]\n4,3\n3,2.25\n", "y = outer(height, height)", "p.csv"},
		{"y\n100\n135\n7\n", "y = weight * height", "p.csv", "more.csv"},
		{"y\n80\n130\n", "y = weight + age", "p.csv", "ages.csv"},
		{"y\n", "y = weight - mean(weight)", "empty.csv"},
		{"y\n0\n", "y = sum(weight)", "empty.csv"},
		{"weight,y\n", "y = cumsum(weight)", "empty.csv", "--keep"},
	} {
		assert.Equal(t, c[0], s.swell(append([]string{"eval"}, c[1:]...)...), c[1])
	}
}

// The rows fill several batches and several buffers of the reader.
func TestLongTable(t *testing.T) {
	const rows = 50_001
	var text strings.Builder
	text.WriteString("id,note,x\n")
	for i := range rows {
		fmt.Fprintf(&text, "%d,\"a \"\"long\"\"\r\nnote, %d\",%d.5\r\n", i, i, i)
	}
	s := newShell(t, "t.csv", text.String())
	s.stdin = text.String()
	for _, file := range []string{"t.csv", "-"} {
		records, err := csv.NewReader(strings.NewReader(s.swell("eval", "z = (x - mean(x)) / std(x)", file, "--keep"))).ReadAll()
		require.NoError(t, err)
		require.Len(t, records, rows+1)
		for i, record := range records[1:] {
			z, err := strconv.ParseFloat(record[3], 64)
			if err != nil || record[1] != fmt.Sprint("a \"long\"\nnote, ", i) || math.Abs(z-float64(i-rows/2)/math.Sqrt((rows*rows-1.0)/12)) > 1e-14 {
				t.Fatalf("row %d is %q", i, record)
			}
		}
	}
	assert.Equal(t, "y\n50000.5\n", s.swell("eval", "y = max(x)", "-"))
	assert.True(t, strings.HasSuffix(s.swell("eval", "c = cumsum(id)", "t.csv", "--keep"), "note, 50000\",50000.5,1250025000\n"), "loaded whole")
	s.fails("CumSum", "eval", "cumsum(x)", "t.csv", "--max-memory", "0")
	s.write("t.csv", text.String()+"1,2,three\n")
	s.fails(`line 100004, column 3 (x): "three"`, "eval", "x", "t.csv")
}

// wideTable has columns c0, c1 and so on, and a formula for their sum. Cell i of row r is i + r.
func wideTable(columns, rows int) (table, sum string) {
	var text strings.Builder
	names := make([]string, columns)
	for i := range names {
		names[i] = fmt.Sprint("c", i)
	}
	text.WriteString(strings.Join(names, ","))
	for at := range rows * columns {
		separator := ","
		if at%columns == 0 {
			separator = "\n"
		}
		text.WriteString(separator + strconv.Itoa(at%columns+at/columns))
	}
	return text.String(), "s = " + strings.Join(names, " + ")
}

func TestWideTable(t *testing.T) {
	const columns, rows = 1000, 500
	table, sum := wideTable(columns, rows)
	want := "s\n"
	for row := range rows {
		want += fmt.Sprintln(columns*(columns-1)/2 + columns*row)
	}
	s := newShell(t, "t.csv", table)
	assert.Equal(t, want, s.swell("eval", sum, "t.csv"))

	s.write("t.csv", "A title\n"+strings.Replace(table, ",c1,", ","+strings.Repeat("long", 1<<19)+",", 1))
	assert.Equal(t, "y\n1498\n", s.swell("eval", "y = max(c999)", "t.csv"), "a header of 2 MB")
}

// The time for each cell should not grow with the columns.
func BenchmarkWideTable(b *testing.B) {
	for _, columns := range []int{100, 1000, 10_000} {
		table, sum := wideTable(columns, 500)
		b.Run(strconv.Itoa(columns), func(b *testing.B) { benchmark(b, table, "eval", sum, "-") })
	}
}

func TestMistakes(t *testing.T) {
	s := newShell(t, "p.csv", people, "w.csv", "weight\n1\n", "ages.csv", "age\n30\n", "empty.csv", "x\n")
	for _, c := range [][]string{
		{"needs a formula"},
		{"column 5: there is no variable wieght; did you mean weight?", "y = wieght", "p.csv"},
		{"in the formula, line 1, column 4", "1 +", "p.csv"},
		{"Name a file", "x"},
		{"nowhere.csv", "x", "nowhere.csv"},
		{"is a directory", "x", "."},
		{"only one of the files", "x", "-", "-"},
		{"must share all or none", "weight * height", "p.csv", "w.csv"},
		{"ends after 1 rows", "weight + age", "p.csv", "ages.csv"},
		{"ages.csv has none of the formula's variables", "weight", "p.csv", "ages.csv"},
		{"same columns", "weight", "p.csv", "w.csv", "--keep"},
		{"do not have the same rows", "weight; arange(3)", "p.csv"},
		{"swell: Max of", "max(x)", "empty.csv"},
		{"--dtype", "1", "--dtype", "int8"},
		{"must end in one of .csv .npy .npz", "1", "-o", "out.xlsx"},
		{"holds one result", "weight; height", "p.csv", "-o", "out.npy"},
		{"needs CSV output", "weight", "p.csv", "--keep", "-o", "out.npz"},
		{"writing nowhere/out.csv", "1", "-o", "nowhere/out.csv"},
		{"goes after --", "-x", "p.csv"},
	} {
		s.fails(c[0], append([]string{"eval"}, c[1:]...)...)
	}
	assert.Equal(t, []string{"ages.csv", "empty.csv", "p.csv", "w.csv"}, s.files())
}

func TestOutputMayBeTheInput(t *testing.T) {
	s := newShell(t, "p.csv", "Weight\n1\n3\n")
	output := "link.csv"
	if err := os.Symlink("p.csv", output); runtime.GOOS == "windows" {
		output = "p.csv" // a link takes a privilege there
	} else {
		require.NoError(t, err)
	}
	before, err := os.Stat("p.csv") // 0600, where the system has such modes
	require.NoError(t, err)
	s.swell("eval", "weight = weight - mean(weight)", "p.csv", "--keep", "-o", output)
	assert.Equal(t, "Weight\n-1\n1\n", s.read("p.csv"))
	info, err := os.Stat("p.csv")
	require.NoError(t, err)
	assert.Equal(t, before.Mode(), info.Mode())
}

// readerFunc is a reader that does something instead.
type readerFunc func()

func (f readerFunc) Read([]byte) (int, error) { f(); return 0, io.EOF }

func TestOutputIsWholeOrAsItWas(t *testing.T) {
	s := newShell(t, "out.csv", "old", "out.npz", "old")
	rows := "x\n" + strings.Repeat("1.5\n", 600_000)
	for _, output := range []string{"out.csv", "out.npz", "new.npy"} {
		ctx, interrupt := context.WithCancel(t.Context())
		for _, c := range []struct {
			end    io.Reader
			status int
		}{
			{strings.NewReader("oops\n"), 1},
			{iotest.ErrReader(io.ErrUnexpectedEOF), 1},
			{readerFunc(func() { interrupt(); <-t.Context().Done() }), 130}, // while it waits for input
		} {
			assert.Equal(t, c.status, run(ctx, []string{"eval", "x", "-", "-o", output}, console{io.MultiReader(strings.NewReader(rows), c.end), io.Discard, io.Discard}))
			assert.Equal(t, []string{"out.csv", "out.npz"}, s.files())
			assert.Equal(t, "oldold", s.read("out.csv")+s.read("out.npz"))
		}
		interrupt()
	}
}

func TestPictures(t *testing.T) {
	s := newShell(t, "p.csv", people)
	const formula = "z = weight - mean(weight)"
	assert.Contains(t, s.swell("graph", formula, "p.csv"), `label="Mean`)
	assert.Contains(t, s.swell("plan", formula, "p.csv", "--dtype", "float32"), "float32[?]")
	for name, start := range map[string]string{"p.dot": "digraph", "p.svg": "<?xml", "p.png": "\x89PNG"} {
		s.swell("plan", formula, "p.csv", "-o", name)
		assert.True(t, strings.HasPrefix(s.read(name), start), name)
	}
	assert.Contains(t, s.read("p.svg"), ">weight<")
	s.fails("must end in", "graph", formula, "p.csv", "-o", "p.csv")
}

// These are as much a promise as docs/api.txt.
func TestFlagsStay(t *testing.T) {
	for _, command := range []string{"eval", "graph", "plan"} {
		help := newShell(t).swell(command, "--help")
		for _, flag := range []string{"-o, --output", "--dtype", "--keep", "--max-memory", "--encoding", "--delimiter", "--decimal", "--total-row", "--names", "--blank-rows"} {
			assert.Contains(t, help, flag+" ")
		}
	}
}

func TestInfo(t *testing.T) {
	s := newShell(t)
	t.Setenv("SWELL_BACKEND", "portable")
	assert.Contains(t, s.swell("info"), "portable (set by SWELL_BACKEND)")
	t.Setenv("SWELL_BACKEND", "quantum")
	s.fails("the backends that work here are", "info")
}
