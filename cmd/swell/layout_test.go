package main

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

// These tests are of where a table has its header and its cells.

func TestTablesAsProgramsWriteThem(t *testing.T) {
	const saved = "1.500000000000000000e+00 2.000000000000000000e+00\n3.000000000000000000e+00 -4.000000000000000000e+00\n"
	s := newShell(t)
	for name, c := range map[string][]string{
		"savetxt":                  {"# x y\n" + saved},
		"savetxt, with a footer":   {"# x y\n" + saved + "# the \"end\n"},
		"savetxt, with prose":      {"# x and y of run 5\n# x y\n# in m and s: x y\n" + saved},
		"savetxt, commas":          {"# x,y\n1.5,2\n3,-4\n# end"},
		"savetxt, commas above":    {"# x, y\n" + saved},
		"savetxt, commas below":    {"# x y\n1.5,2\n3,-4\n"},
		"savetxt, comma and space": {"# x y\n1.5, 2\n3, -4\n"},
		"savetxt, tabs":            {"# x\ty\n1.5\t2\n3\t-4\n"},
		"savetxt, twice":           {"# x y\n1.5 2\n# x y\n3 -4\n"},
		"gnuplot":                  {"#x y\n1.5 2\n3 -4\n"},
		"aligned":                  {"   x     y\r\n 1.5     2  \r\n   3\t  -4"},
		"aligned, under a title":   {"Values of x and y\n\n  x  y\n1.5  2\n  3 -4\n"},
		"aligned, decimal commas":  {"x y\n1,5 2,0\n3,0 -4\n"},
		"spaces, when told":        {"x y\n1.5 2\n3 -4\n", "--delimiter", "spaces"},
		"a comment above a header": {"# x y\nx,y\n1.5,2\n3,-4\n"},
		"no header":                {"1.5,2\n3,-4\n", "--names", "x,y"},
		"no header, savetxt":       {"# a b\n" + saved, "--names", "x, y"},
		"no header, semicolons":    {"\uFEFF1,5;2\n3;-4\n", "--names", "x,y"},
		"the same header":          {"x,y\n1.5,2\n3,-4\n", "--names", "x,y"},
	} {
		s.write("t.txt", c[0])
		s.stdin = c[0]
		for _, file := range []string{"t.txt", "-"} {
			args := append([]string{file}, c[1:]...)
			assert.Equal(t, "s\n3.5\n-1\n", s.swellQuietly(append([]string{"eval", "s = x + y"}, args...)...), name)
			assert.Regexp(t, "^x,y,s\n1.50*(e\\+00)?,2[.0e+]*,0\n[^\n]*,-6\n$", s.swellQuietly(append([]string{"eval", "s = y - 2", "--keep"}, args...)...), name)
		}
	}
}

func TestHeadersThatLookLikeSomethingElse(t *testing.T) {
	s := newShell(t)
	for _, c := range [][]string{
		{"# of items,x\n# 5,1\n", "x", "# of items,x\n# 5,1\n"},
		{"#,x\n1,2\n", "x", "#,x\n1,2\n"},
		{"# n,x\n1,2\n", "y = `# n`", "# n,x,y\n1,2,1\n"},
		{"net pay\n1 234\n", "y = net_pay", "net pay,y\n1234,1234\n"},
		{"full name\nAnn Lee\n", "y = 1", "full name,y\nAnn Lee,1\n"},
		{"town x\n\"New York\" 1\n", "x", "town,x\nNew York,1\n"},
		{"0,1\n0,1\n2,3\n", "y = `0` + `1`", "0,1,y\n0,1,1\n2,3,5\n"}, // pandas' default names, and a row like them
		{",x\n0,1\n,x\n0,2\n", "x", ",x\n0,1\n0,2\n"},
	} {
		s.write("t.csv", c[0])
		assert.Equal(t, c[2], s.swellQuietly("eval", c[1], "t.csv", "--keep"), c[0])
	}
}

func TestHeaderWithOneNameFewer(t *testing.T) {
	s := newShell(t)
	for _, text := range []string{
		"\"x\" \"y\"\n\"a\" 1 2\n\"b\" 3 4\n", // R's write.table
		"\"x\",\"y\"\n\"a\",1,2\n\"b\",3,4\n",
		"x\ty\na\t1\t2\nb\t3\t4\n",
		"   x  y\na  1  2\nb  3  4\n", // pandas' to_string
	} {
		s.write("t.csv", text)
		assert.Equal(t, ",x,y,s\na,1,2,3\nb,3,4,7\n", s.warns("taken as the row's name", "eval", "s = x + y", "t.csv", "--keep"))
	}
	for text, message := range map[string]string{
		"x,y\na,1,2\nb,3,4\n": "the header on line 1 has 2; if the first cell is the row's name, add a name",
		"x;y\n1;1;2\n1;3;4\n": "the header on line 1 has 2",
		"x\na,1\n":            "the header on line 1 needs a name for each",
	} {
		s.write("t.csv", text)
		s.fails(message, "eval", "x", "t.csv")
	}
	s.write("t.csv", "x\n1,5\n2,25\n")
	assert.Equal(t, "x\n1.5\n2.25\n", s.warns("the header on line 1 has one name", "eval", "x", "t.csv"))
	assert.Equal(t, "x\n1.5\n2.25\n", s.swellQuietly("eval", "x", "t.csv", "--decimal", ","))
}

func TestRowsAboveTheHeader(t *testing.T) {
	s := newShell(t, "t.csv", "1,2\n3,4\nx,y\n5,6\n")
	assert.Equal(t, "x\n5\n", s.warns("t.csv: skipped 2 rows with numbers above the header on line 3", "eval", "x", "t.csv"))
}

func TestBlankRows(t *testing.T) {
	s := newShell(t, "t.csv", "x,y\n1,2\n,\n3,4\n", "a.csv", "a\n1\n\n3\n", "b.csv", "b\n10\n20\n\n",
		"first.csv", "x,y\n,\n1,2\n\n\n3,4\n", "padded.csv", "x,y\n\n1,2\n,\n\n")
	const warning = "t.csv: skipped 1 blank row among the data, the first on line 3; choose with --blank-rows missing"
	assert.Equal(t, "s\n3\n7\n", s.warns(warning, "eval", "s = x + y", "t.csv"))
	assert.Equal(t, "s\n-1\n1\n", s.warns(warning, "eval", "s = x - mean(x)", "t.csv"), "two passes")
	assert.Equal(t, "s\n1\n4\n", s.warns(warning, "eval", "s = cumsum(x)", "t.csv"), "loaded whole")
	assert.Equal(t, "s\n3\n7\n", s.swellQuietly("eval", "s = x + y", "t.csv", "--blank-rows", "skip"))
	assert.Equal(t, "x,y,s\n1,2,3\n,,NaN\n3,4,7\n", s.swellQuietly("eval", "s = x + y", "t.csv", "--blank-rows", "missing", "--keep"))

	assert.Equal(t, "s\n11\n23\n", s.warns("a.csv: skipped 1 blank row", "eval", "s = a + b", "a.csv", "b.csv"))
	assert.Equal(t, "s\n11\nNaN\nNaN\n", s.swellQuietly("eval", "s = a + b", "a.csv", "b.csv", "--blank-rows", "missing"))
	s.write("b.csv", "b\n10\n20\n30\n")
	s.fails("a.csv: skipped 1 blank row", "eval", "a + b", "a.csv", "b.csv")

	s.warns("skipped 3 blank rows among the data, the first on line 2", "eval", "x", "first.csv")
	assert.Equal(t, "x\n1\n", s.swellQuietly("eval", "x", "padded.csv"))
	s.warns("padded.csv: skipped 1 blank row", "eval", "x", "padded.csv", "t.csv")
	s.stdin = s.read("t.csv")
	s.warns("standard input: skipped 1 blank row", "eval", "x", "-")
}
