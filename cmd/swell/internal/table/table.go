// Package table reads CSV files as people save them, and writes them as spreadsheets
// can safely open them.
package table

import (
	"bytes"
	"cmp"
	"errors"
	"io"
	"slices"
)

// sampleSize is how much of a file its dialect is judged by, unless its lines are very long.
const sampleSize = 1 << 20

// Spaces is the delimiter of a table whose cells are separated by runs of spaces and tabs.
// Its value is a byte that UTF-8 never has.
const Spaces byte = 0xff

// Dialect says how a file is written. What is zero is found out.
type Dialect struct {
	Encoding           string
	Delimiter, Decimal byte
	Names              []string // of the columns, if the file has no header
	TotalRow           TotalRow
	BlankRows          BlankRows
}

// Reader reads a table row by row.
type Reader struct {
	// Names has the name of each column.
	Names []string

	scanner
	dialect   Dialect
	header    header
	index     index // of Names
	columns   []column
	usualMark byte // or 0, if the columns disagree
	rowsRead  int

	// For Warnings:
	hasRowNames, guessedEncoding bool
	blanks, blanksAtEnd          tally
	rounded, ambiguous           finding
	roundedBits                  int
}

// Open reads up to the header, which it knows by the names that are wanted.
func Open(file io.Reader, wanted []string, d Dialect) (*Reader, error) {
	decoded, err := decode(file, d.Encoding)
	if err != nil {
		return nil, err
	}
	r := &Reader{scanner: scanner{r: decoded, buffer: make([]byte, 0, sampleSize)}, dialect: d}
	if err := r.readHeader(wanted); err != nil {
		return nil, err
	}
	if r.Names, r.hasRowNames = r.header.usedNames(), r.header.hasRowNames(); r.hasRowNames {
		r.Names = slices.Concat([]string{""}, r.header.names)
	}
	r.index = newIndex(r.Names)
	r.columns = slices.Repeat([]column{{mark: d.Decimal, isProven: d.Decimal != 0}}, len(r.Names))
	for _, name := range wanted {
		for _, i := range r.index.lookUp(name) {
			r.columns[i].isWanted = true
		}
	}
	r.usualMark = cmp.Or(d.Decimal, r.findMarks())
	return r, nil
}

// readHeader finds the header, and leaves the scanner just after it.
func (r *Reader) readHeader(wanted []string) error {
	sample, err := r.readSample()
	if err != nil {
		return err
	}
	if len(bytes.TrimSpace(r.rest)) == 0 {
		return errors.New("the file is empty")
	}
	h, err := findHeader(sample, wanted, r.dialect)
	switch {
	case h.matches == 0 && bytes.IndexByte(r.rest, 0) >= 0:
		return errors.New("this is not a text file: it has NUL bytes")
	case h.matches == 0 && len(r.rest)-len(sample) > maxRecord/2:
		return tooLong(countLines(sample)+1, false)
	case err != nil:
		return err
	}
	r.header = h
	r.rest, r.consumed = r.rest[len(sample)-len(h.rows.rest):], h.rows.consumed
	r.delimiter, r.skipsComments = h.rows.delimiter, h.rows.skipsComments
	return nil
}

// readSample reads the start of the file, and returns the whole lines of that. It reads on
// while the last two lines are most of it, so that a long header comes with a row.
func (r *Reader) readSample() ([]byte, error) {
	wholeLines := func(b []byte) []byte { return b[:max(bytes.LastIndexByte(b, '\n'), bytes.LastIndexByte(b, '\r'))+1] }
	for {
		if err := r.fill(); err != nil {
			return nil, err
		}
		isFull := len(r.rest) >= maxRecord
		if r.rest = bytes.TrimPrefix(r.rest, []byte(byteOrderMark)); r.r == nil {
			return r.rest, nil
		}
		// A CR at the very end may be half of a line end.
		sample := wholeLines(bytes.TrimSuffix(r.rest, []byte("\r")))
		if isFull || len(wholeLines(bytes.TrimRight(sample, "\r\n"))) > len(r.rest)/2 {
			return sample, nil
		}
	}
}
