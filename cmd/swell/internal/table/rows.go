package table

import (
	"bytes"
	"fmt"
	"slices"
)

// This file says which records are rows of data.

// BlankRows says what to do with a row that has nothing in it. Spreadsheets write such rows as
// spacing and pandas writes them for missing values, so the zero value is to skip them and warn.
type BlankRows string

// The other choices.
const (
	SkipBlanks    BlankRows = "skip"
	MissingBlanks BlankRows = "missing"
)

// tally counts rows, and has the line of the first.
type tally struct{ count, line int }

func (t *tally) add(more tally) {
	if t.count == 0 {
		t.line = more.line
	}
	t.count += more.count
}

// Next goes to the next row, past comments, blank rows and repeats of the header. It returns
// io.EOF after the last.
func (r *Reader) Next() error {
	var blanks tally // since the last row
	for {
		if err := r.scan(); err != nil {
			return err
		}
		width := r.width()
		switch isBlank := width == 0 && (!r.quoted || len(r.Names) > 1); { // "" is how one column has an empty cell
		case isBlank && r.dialect.BlankRows == MissingBlanks:
			r.cells = append(r.cells[:0], make([][]byte, len(r.Names))...)
			return nil
		case isBlank:
			// Before the first row and after the last, an empty line is only spacing.
			this, hasAllCells := tally{1, r.line}, len(r.cells) >= len(r.Names)
			if hasAllCells || r.rowsRead > 0 {
				blanks.add(this)
			}
			if hasAllCells {
				r.blanksAtEnd.add(this)
			}
		case r.repeatsHeader():
		case len(r.cells) < len(r.Names) || width > len(r.Names):
			return r.wrongWidth()
		default:
			if err := r.checkTotal(); err != nil {
				return err
			}
			r.blanks.add(blanks)
			r.rowsRead, r.blanksAtEnd = r.rowsRead+1, tally{}
			return nil
		}
	}
}

// repeatsHeader reports whether the record is the header again, as in files that were joined.
// A header of numbers, such as 0,1 from pandas, cannot be told from data, and never repeats.
func (r *Reader) repeatsHeader() bool {
	h := &r.header
	return h.label != nil && len(r.cells) >= len(r.Names) &&
		bytes.HasSuffix(r.cells[h.labelAt], h.label) && slices.Equal(namesOf(r.cells[:len(r.Names)]), r.Names)
}

func (r *Reader) wrongWidth() error {
	remedy := ""
	switch {
	case r.rowsRead == 0 && r.header.line == 0:
	case r.delimiter == Spaces && len(r.cells) < len(r.Names):
		remedy = `; a run of spaces is one delimiter, so write an empty cell as NA, or give --delimiter " "`
	case r.delimiter == Spaces:
		remedy = "; spaces separate the cells, so one that has a space needs quotes"
	case r.rowsRead == 0 && len(r.cells) == len(r.Names)+1:
		remedy = "; if the first cell is the row's name, add a name for it at the start of the header"
	}
	return fmt.Errorf("line %d: the row has %d cells, but %s has %d%s", r.line, len(r.cells), r.header, len(r.Names), remedy)
}
