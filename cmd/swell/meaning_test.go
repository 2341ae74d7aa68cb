package main

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

// These tests are of values and names that could change their meaning without a word.

func TestKeptNumbersKeepTheirMeaning(t *testing.T) {
	s := newShell(t)
	for _, c := range [][]string{
		{"x;pop\n1,5;1.234\n2,5;999\n", "1.5,1234,1.5\n2.5,999,2.5\n", "--decimal", ","},
		{"x;pop\n1;-1.234.567\n2;n.a.\n", "1,-1234567,1\n2,n.a.,2\n", "--decimal", ","},
		{"x;pop\n1;1.234\n2;0,5\n", "1,1234,1\n2,0.5,2\n"},
		{"x;pop\n1,5;1.234\n2;0.5\n", "1.5,1.234,1.5\n2,0.5,2\n"},
		{"x;pop\n1;1,234\n2;1,234.5\n", "1,\"1,234\",1\n2,\"1,234.5\",2\n"},
		{"x;pop\n1;192.168.100.200\n2;10.0.0.1\n", "1,192.168.100.200,1\n2,10.0.0.1,2\n", "--decimal", ","},
		{"x,pop\n1.5,1.234\n2,\"1,234\"\n", "1.5,1.234,1.5\n2,\"1,234\",2\n"},
	} {
		s.write("t.csv", c[0])
		assert.Equal(t, "x,pop,y\n"+c[1], s.swellQuietly(append([]string{"eval", "y = x", "t.csv", "--keep"}, c[2:]...)...), c[0])
	}
	for _, text := range []string{"x;pop\n1,5;1.234\n", "x\tpop\n1\t1.234\n2\t1,5\n"} {
		s.write("t.csv", text)
		assert.Contains(t, s.warns(`column "pop", such as 1.234 on line 2, may have decimals or thousands`, "eval", "y = x", "t.csv", "--keep"), ",1.234,")
	}
}

func TestRoundedIntegers(t *testing.T) {
	s := newShell(t, "t.csv", "a,b\n1577134800018226901,1577134800018226999\n")
	s.warns(`t.csv: integers in columns "b", "a", such as 1577134800018226999 on line 2, have no exact value in float64`, "eval", "b - a", "t.csv")
	for _, c := range []struct {
		cell, dtype string
		isRounded   bool
	}{
		{"9007199254740993", "float64", true},
		{"-9007199254740993.0", "float64", true},
		{`"9,007,199,254,740,993"`, "float64", true},
		{"18446744073709551615", "float64", true},
		{"16777217", "float32", true},
		{"16777217", "float64", false},
		{"+016777218", "float32", false},
		{"9007199254740992", "float64", false},
		{"1.577134800018226901e18", "float64", false},
		{"16777217.5", "float32", false},
	} {
		s.write("t.csv", "x,id\n"+c.cell+",1577134800018226901\n")
		args := []string{"eval", "y = x - mean(x)", "t.csv", "--keep", "--dtype", c.dtype}
		if c.isRounded {
			assert.Contains(t, s.warns(`integers in column "x",`, args...), ",1577134800018226901,")
		} else {
			s.swellQuietly(args...)
		}
	}
	s.write("a.npy", npyFile[int64]("'<i8'", "False", "(1,)", 1577134800018226901))
	s.fails("1577134800018226901 has no exact value in float64", "eval", "a", "a.npy")
}

func TestConstantHidesAVariable(t *testing.T) {
	one := npyFile[float64]("'<f8'", "False", "()", 1)
	s := newShell(t, "t.csv", "pi,r,INF,nan,None,e\n0.02,1,2,3,4,5\n", "pi.npy", one, "a.npz", zipFile(t, 0, "pi.npy", one))
	assert.Equal(t, "y\n3.141592653589793\n", s.warns("t.csv: pi in the formula is the constant, and not the column of that name; write `pi`", "eval", "y = pi * r", "t.csv"))
	s.warns("write `inf`", "eval", "minimum(r, inf)", "t.csv")
	s.warns("write `nan`", "graph", "where(r > 0, r, nan)", "t.csv")
	s.warns("pi.npy: pi in the formula is the constant, and not the array", "eval", "2*pi", "pi.npy")
	s.warns("a.npz: pi in the formula", "eval", "2*pi", "a.npz")
	s.fails("write `pi`", "eval", "2*pi", "t.csv")
	for formula, want := range map[string]string{
		"y = `pi` * r":               "0.02",
		"y = np.pi * r # and not pi": "3.141592653589793",
		"y = sum(e, axis=None)":      "5",
	} {
		assert.Equal(t, "y\n"+want+"\n", s.swellQuietly("eval", formula, "t.csv"))
	}
}
