package main

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

func encode(t *testing.T, e encoding.Encoding, text string) string {
	encoded, err := e.NewEncoder().String(text)
	require.NoError(t, err)
	return encoded
}

func TestTablesAsPeopleSaveThem(t *testing.T) {
	const clean = "name,größe,net pay\nZoë,1.5,1234.5\nBo,2.125,-7\n"
	swap := func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(clean) }
	s := newShell(t)
	for name, text := range map[string]string{
		"clean":             clean,
		"byte-order mark":   "\uFEFF" + clean,
		"UTF-16":            encode(t, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), swap(",", "\t")),
		"UTF-16, unmarked":  encode(t, unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), clean),
		"UTF-32":            encode(t, utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), clean),
		"Windows-1252":      encode(t, charmap.Windows1252, clean),
		"semicolons":        swap(",", ";"),
		"decimal commas":    swap(",", ";", ".", ","),
		"quoted commas":     swap("1.5", `"1,5"`, "1234.5", `"1.234,5"`, "2.125", `"2,125"`),
		"thousands":         swap("1234.5", `"1,234.5"`),
		"spaced thousands":  swap(",", ";", "1234.5", "1\u202f234,5", ".", ",", "-", "\u2212"),
		"named delimiter":   "sep=|\n" + swap(",", "|"),
		"CRLF":              swap("\n", "\r\n") + "\x1a",
		"CR":                swap("\n", "\r"),
		"no last line end":  strings.TrimSpace(clean),
		"blank rows":        "\n" + swap("\n", "\n\n,,\n \n"),
		"padded":            swap("\n", ",,\n"),
		"title":             "Pay, 2024; \"draft\"\ngröße,,\n\n" + clean,
		"spaces":            swap(",", " , ", "Zoë", ` "Zoë" `),
		"header repeated":   swap("Bo", "name,größe,net pay\nBo"),
		"everything quoted": `"` + strings.TrimSuffix(swap(",", `","`, "\n", "\"\n\""), `"`),
	} {
		s.write("t.csv", text)
		assert.Equal(t, "name,größe,net pay,y\nZoë,1.5,1234.5,1236\nBo,2.125,-7,-4.875\n", s.swell("eval", "y = größe + `net pay`", "t.csv", "--keep"), name)
		assert.Equal(t, "y\n1236\n-4.875\n", s.swell("eval", "y = GRÖSSE + Net_Pay", "t.csv"), name)
	}
}

func TestCells(t *testing.T) {
	s := newShell(t)
	for _, c := range [][]string{
		{"x,t\n,a\nNA,b\n n/a ,c\n#N/A,5'10\"\n-inf,\"Big\" Joe\n+.5,e\n1E3,f\n", "NaN NaN NaN NaN -Inf 0.5 1000"},
		{"x\n1\n\n\"\"\n2,5\n", "1 NaN 2.5"},
		{"x,X\n1,2\n", "1"},
		{"x,t\nTrue,a\nFalse,b\nTRUE,c\nfalse,d\n", "1 0 1 0"},
		{"x\tt\n\\N\ta\nNULL\tb\n(null)\tc\n[NULL]\td\n<null>\te\n", "NaN NaN NaN NaN NaN"},
		{"x;t\n１２，５;a\n1’234’567;b\n\u2212inf;c\n1\xa0000,5;d\n", "12.5 1234567 -Inf 1000.5"},
		{"t x\na 1\n 2\n", "1 2", "--delimiter", " "},
		{"x;t\n1,234;a\n", "1.234"},
		{"x\tt\n1.234\t1,5\n", "1.234"},
		{"x;t\n1.234;a\n1,5;b\n", "1234 1.5"},
		{"x;t\n1.234;a\n", "1234", "--decimal", ","},
		{"x:t\n1:a\n", "1", "--delimiter", ":"},
		{"t,x\nTotal,1\nb,2\n", "1 2"},
		{"t,x\na,1\nTotal:,1\n,\n", "1", "--total-row", "skip"},
		{"t,x\na,1\nTotal,1\n", "1 1", "--total-row", "data"},
	} {
		s.write("t.csv", c[0])
		assert.Equal(t, strings.Fields("x "+c[1]), strings.Fields(s.swell(append([]string{"eval", "x", "t.csv"}, c[2:]...)...)), c[0])
	}
}

func TestWhatIsUnclearIsRefused(t *testing.T) {
	s := newShell(t)
	for text, message := range map[string]string{
		"t,x\na,1\nb,12 kg\n":         `t.csv: line 3, column 2 (x): "12 kg" is not a number`,
		"x\n0x10\n":                   "not a number",
		"x\n1e\n":                     "not a number",
		"x\n1 23\n":                   "not a number",
		"x\n1 234e5\n":                "not a number",
		"x\n1.234.56\n":               "not a number",
		"x\n1_000\n":                  "not a number",
		"x\n1e999\n":                  "too large for float64",
		"t;x\na;1.234\n":              `line 2, column 2 (x): "1.234" may have decimals or thousands`,
		"t,x\na,\"1,234\"\n":          "--decimal",
		"t;x\na;1,5\nb;1.5\n":         `line 3, column 2 (x): "1.5" does not have ','`,
		"t,x\na,1,5\n":                "line 2: the row has 3 cells, but the header on line 1 has 2",
		"x,t\n1,a\n2\n":               "line 3: the row has 1 cells",
		"t,x\n\"a,1\nb,2\n":           "line 2, column 1: the cell opens a quote",
		"t,x\n\"a,1\n\"b\",2\n":       "line 2, column 1: the cell opens a quote",
		"x,t,x\n1,2,3\n":              `columns 1 and 3 could both be "x"`,
		"t,x\na,1\nb,2\nTOTAL,3\n\n":  `line 4, column 1: the last row is labelled "TOTAL"`,
		"1,2\n3,4\n":                  "there is no header",
		"\n":                          "empty",
		"PK\x03\x04":                  "cut short",
		"\x7fELF\x02\x01\x01\x00\x00": "not a text file",
	} {
		s.write("t.csv", text)
		s.fails(message, "eval", "x", "t.csv")
	}
}

func TestKeptTextStaysText(t *testing.T) {
	s := newShell(t, "t.csv", "=t,x\n=1+1,1\n@SUM(A1),2\n-5,3\n+49 30 1,4\n\"a;=b\",5\n\" =c\",6\n007,7\n")
	assert.Equal(t, "'=t,x\n'=1+1,1\n'@SUM(A1),2\n-5,3\n'+49 30 1,4\n\"a;=b\",5\n' =c,6\n007,7\n", s.swell("eval", "x", "t.csv", "--keep"))

	s.write("t.csv", encode(t, charmap.Windows1251, "t,x\nЖук,1\n"))
	assert.Equal(t, "t,x\nЖук,1\n", s.swell("eval", "x", "t.csv", "--keep", "--encoding", "windows-1251"))
	_, messages, _ := s.run("eval", "x", "t.csv", "--keep")
	assert.Contains(t, messages, "was read as Windows-1252")
}

// Empty cells should cost no more than full ones, and kept text no more than kept numbers.
func BenchmarkOrdinaryTables(b *testing.B) {
	for _, c := range []struct{ name, text, missing, keep string }{
		{"full", "Oslo", "12.25", "--keep=false"},
		{"empty cells", "Oslo", "", "--keep=false"},
		{"NULL cells", "Oslo", "NULL", "--keep=false"},
		{"kept numbers", "1234567.125", "12.25", "--keep"},
		{"kept quoted text", `"Oslo, Norway"`, "12.25", "--keep"},
	} {
		table := "t,x,y\n" + strings.Repeat(fmt.Sprintf("%s,61.5,1.68\n%[1]s,%s,1.85\n%[1]s,54.25,%[2]s\n", c.text, c.missing), 100_000)
		b.Run(c.name, func(b *testing.B) { benchmark(b, table, "eval", "z = x / y", "-", c.keep) })
	}
}

// Whatever is read comes out as a table that reads the same.
func FuzzTable(f *testing.F) {
	for _, seed := range []string{"x\n1\n", "Title\n\nt;X\r\n\"a\"\"\n\";1.234,5\r\nTotal;2", "\xff\xfex\x00\n\x001\x00", "sep=|\nx|\n|\n", "# t x\n\"a b\"  1\n# end"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		s := shell{t, text}
		s.run("eval", "y = x", "-", "--keep")
		if out, _, status := s.run("eval", "x", "-"); status == 0 {
			s.stdin = out
			require.Equal(t, out, s.swell("eval", "x", "-"))
		}
	})
}
