package table

import (
	"bytes"
	"cmp"
	"unicode/utf8"
)

// This file passes cells through to the output, which has decimal points. A number from a
// file with decimal commas must be rewritten, or 1.234 would stop meaning 1234.

// keptColumn is the evidence on whether a column that is not wanted has decimal commas.
type keptColumn struct {
	sawComma    bool // a cell such as 1,5
	sawPoint    bool // a cell such as 1.5, 10.0.0.1 or 1.2.2024, whose points are not for thousands
	isAmbiguous bool // a cell such as 1.234 was left as it was
}

func (k *keptColumn) observe(cell []byte, has class) {
	if has&letter != 0 {
		return
	}
	k.sawComma = k.sawComma || has&comma != 0 && markOf(cell) == ','
	k.sawPoint = k.sawPoint || has&point != 0 && !readsWith(cell, ',')
}

// AppendCell appends a cell of the row as a clean file would have it: in UTF-8, and with a
// decimal point.
func (r *Reader) AppendCell(b []byte, i int) []byte {
	cell := bytes.TrimSpace(r.cells[i])
	if r.quoted && len(cell) < len(r.cells[i]) && !isNumber(cell) {
		cell = r.cells[i]
	}
	has := classify(cell)
	if mark := r.markToRewrite(i, cell, has); mark != 0 {
		if number, ok := normalize(b, cell, mark); ok {
			return number
		}
	}
	if has&nonASCII != 0 && !utf8.Valid(cell) {
		r.guessedEncoding, cell = true, []byte(text(cell))
	}
	return appendText(b, cell, has)
}

// markToRewrite returns the decimal mark with which to rewrite a cell if it is a number, or 0
// to leave it as it is.
func (r *Reader) markToRewrite(i int, cell []byte, has class) byte {
	c := &r.columns[i]
	k, isGiven := &c.kept, r.dialect.Decimal != 0
	switch {
	case has&letter != 0:
		return 0
	case c.isWanted:
		return cmp.Or(c.mark, '.')
	case has&(point|comma) == 0, r.usualMark != ',' && (isGiven || !k.sawComma):
		return 0
	}
	if k.observe(cell, has); r.usualMark == ',' {
		if has&comma != 0 && (!k.sawPoint || isGiven || markOf(cell) == ',') || !k.sawPoint && (isGiven || k.sawComma) {
			return ','
		}
	}
	if !k.isAmbiguous && (isGiven || !k.sawPoint) && markOf(cell) == 0 && isNumeral(cell) {
		k.isAmbiguous = true
		r.ambiguous.add(r, i)
	}
	return 0
}
