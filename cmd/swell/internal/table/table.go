// Package table reads CSV files as people save them, and writes them as spreadsheets
// can safely open them.
package table

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"unicode/utf8"
)

// sampleSize is how much of a file its dialect is judged by.
const sampleSize = 1 << 20

// Dialect says how a file is written. What is zero is found out.
type Dialect struct {
	Encoding           string
	Delimiter, Decimal byte
	TotalRow           TotalRow
}

// Reader reads a table row by row.
type Reader struct {
	// Names has the name of each column.
	Names []string
	// Guessed says that text which was kept was not UTF-8, and was taken for Windows-1252.
	Guessed bool

	scanner
	headerLine int
	header     []byte // the first cell
	columns    []column
	isWanted   []bool
	totalRow   TotalRow
	usualMark  byte // or 0, if the columns disagree
}

// delimiterLine is Excel's way to name the delimiter.
var delimiterLine = regexp.MustCompile(`^"?(?i:sep)=(.)"?[,;\t]*[\r\n]`)

// Open reads up to the header, which it knows by the names that are wanted.
func Open(file io.Reader, wanted []string, d Dialect) (*Reader, error) {
	decoded, err := decode(file, d.Encoding)
	if err != nil {
		return nil, err
	}
	r := &Reader{scanner: scanner{r: decoded, buffer: make([]byte, 0, sampleSize)}, totalRow: d.TotalRow}
	if err := r.fill(); err != nil {
		return nil, err
	}
	r.rest = bytes.TrimPrefix(r.rest, []byte(byteOrderMark))
	if len(bytes.TrimSpace(r.rest)) == 0 {
		return nil, errors.New("the file is empty")
	}
	candidates := delimiters
	if named := delimiterLine.FindSubmatch(r.rest); d.Delimiter != 0 {
		candidates = string([]byte{d.Delimiter})
	} else if named != nil {
		candidates = string(named[1])
	}
	h, err := findHeader(r.sample(), candidates, wanted)
	if h.matches == 0 && bytes.IndexByte(r.rest, 0) >= 0 {
		return nil, errors.New("this is not a text file: it has NUL bytes")
	}
	if err != nil {
		return nil, err
	}
	for r.delimiter = h.delimiter; r.line < h.line; {
		if err := r.scan(); err != nil {
			return nil, err
		}
	}
	r.Names, r.headerLine, r.header = h.names[:r.usedWidth()], h.line, bytes.Clone(r.cells[0])
	r.columns, r.isWanted = slices.Repeat([]column{{d.Decimal, d.Decimal != 0}}, len(r.Names)), make([]bool, len(r.Names))
	for _, name := range wanted {
		for _, i := range lookUp(r.Names, name) {
			r.isWanted[i] = true
		}
	}
	r.usualMark = cmp.Or(d.Decimal, r.findMarks())
	return r, nil
}

// sample returns the whole lines that have been read and not scanned.
func (r *Reader) sample() []byte {
	if r.r == nil {
		return r.rest
	}
	return r.rest[:bytes.LastIndexAny(r.rest, "\r\n")+1]
}

// usedWidth returns the number of columns, at the header. Those at its end that have no name
// count only if they have data: spreadsheets pad rows with empty cells.
func (r *Reader) usedWidth() int {
	width := r.width()
	for s := (scanner{rest: r.sample(), delimiter: r.delimiter}); width < len(r.cells) && s.scan() == nil; {
		width = max(width, min(s.width(), len(r.cells)))
	}
	return width
}

// findMarks looks ahead for the decimal mark of each wanted column, and returns the one
// that is usual in the file. Other columns may hold anything, and have no say.
func (r *Reader) findMarks() (usual byte) {
	s, proven := scanner{rest: r.sample(), delimiter: r.delimiter}, map[byte]bool{}
	for s.scan() == nil {
		for i, cell := range s.cells[:min(len(s.cells), len(r.columns))] {
			if c := &r.columns[i]; r.isWanted[i] && !c.isProven {
				c.mark = markOf(cell)
				c.isProven, proven[c.mark] = c.mark != 0, true
			}
		}
	}
	switch {
	case proven['.'] && proven[',']:
		return 0
	case proven[','] || !proven['.'] && r.delimiter == ';':
		return ','
	}
	return '.'
}

// Next goes to the next row, past blank ones and repeats of the header. It returns io.EOF
// after the last.
func (r *Reader) Next() error {
	for {
		if err := r.scan(); err != nil {
			return err
		}
		switch width := r.width(); {
		case width == 0 && (!r.quoted || len(r.Names) > 1): // but "" is how one column has an empty cell
		case bytes.HasSuffix(r.cells[0], r.header) && len(r.cells) >= len(r.Names) && slices.Equal(names(r.cells[:len(r.Names)]), r.Names):
		case len(r.cells) < len(r.Names) || width > len(r.Names):
			return fmt.Errorf("line %d: the row has %d cells, but the header on line %d has %d", r.line, len(r.cells), r.headerLine, len(r.Names))
		default:
			return r.checkTotal()
		}
	}
}

// Number returns a cell of the row, rounded to a float of so many bits. It is NaN if the
// cell is empty or says that it has no value.
func (r *Reader) Number(i, bits int) (float64, error) {
	cell, c := r.cells[i], &r.columns[i]
	if v, ok := parsePlain(cell, c.mark, bits); ok {
		return v, nil
	}
	spelled, err := c.spell(cell, r.usualMark)
	if err == nil {
		var v float64
		if v, err = strconv.ParseFloat(spelled, bits); err == nil {
			return v, nil
		}
		err = fmt.Errorf("is too large for float%d", bits)
	}
	return 0, fmt.Errorf("line %d, column %d (%s): %.60q %w", r.line, i+1, r.Names[i], text(cell), err)
}

// AppendCell appends a cell of the row as a clean file would have it: in UTF-8, and with a
// decimal point.
func (r *Reader) AppendCell(b []byte, i int) []byte {
	cell, mark := bytes.TrimSpace(r.cells[i]), cmp.Or(r.columns[i].mark, r.usualMark, '.')
	if r.quoted && !isNumber(cell) {
		cell = r.cells[i]
	}
	if _, ok := parsePlain(cell, '.', 64); ok && (mark == '.' || !r.isWanted[i]) {
		return append(b, cell...)
	}
	if bytes.ContainsAny(cell, "0123456789") && (r.isWanted[i] || mark == ',' && bytes.Contains(cell, []byte{','})) {
		if spelled := spell(cell, mark); spelled != "" {
			return append(b, spelled...)
		}
	}
	r.Guessed = r.Guessed || !utf8.Valid(cell)
	return AppendText(b, text(cell))
}
