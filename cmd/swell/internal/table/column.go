package table

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"math"
	"strconv"
)

// This file reads the cells of the wanted columns as numbers.

// column is what is known of how the numbers of one column are written.
type column struct {
	isWanted bool

	// For a column that is wanted:
	mark      byte // 0 while that is open
	isProven  bool // by a cell that reads in no other way, or by the user
	isRounded bool // some integer in it has no exact value in the type

	kept keptColumn // for any other
}

var errNotNumber = errors.New("is not a number")

// findMarks looks ahead for the decimal mark of each column, and returns the one that is
// usual in the file. Columns that are not wanted may hold anything, and have no say in that.
func (r *Reader) findMarks() (usual byte) {
	var proven [256]bool
	for s := r.header.rows.fork(); s.scan() == nil; {
		for i, cell := range s.cells[:min(len(s.cells), len(r.columns))] {
			if c := &r.columns[i]; !c.isWanted {
				c.kept.observe(cell, classify(cell))
			} else if !c.isProven {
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

// Number returns a cell of the row, rounded to a float of so many bits. It is NaN if the
// cell is empty or says that it has no value.
func (r *Reader) Number(i, bits int) (float64, error) {
	cell, c := r.cells[i], &r.columns[i]
	if len(cell) == 0 {
		return math.NaN(), nil
	}
	v, ok := parsePlain(cell, c.mark, bits)
	if !ok {
		if v, ok = parseWord(cell); ok {
			return v, nil
		}
		var err error
		if v, err = c.parse(cell, r.usualMark, bits); err != nil {
			return 0, fmt.Errorf("line %d, column %d (%.60s): %.60q %w%s", r.line, i+1, r.Names[i], text(cell), err, r.remedy(cell, err))
		}
	}
	if size := math.Abs(v); size >= 1<<24 && (bits == 32 || size >= 1<<53) && !c.isRounded && isRoundedInteger(cell, cmp.Or(c.mark, '.'), v) {
		c.isRounded = true
		r.rounded.add(r, i)
		r.roundedBits = bits
	}
	return v, nil
}

// parse is the slow path, and learns from the cell. One such as 1,234 reads in two ways.
// Unless its column has proven which, it must have the usual mark.
func (c *column) parse(cell []byte, usual byte, bits int) (float64, error) {
	var buffer [48]byte
	number, ok := normalize(buffer[:0], cell, cmp.Or(c.mark, '.'))
	if !ok || !c.isProven {
		var folded [48]byte
		plain, _ := toASCII(folded[:0], cell)
		switch proof := markOf(plain); {
		case !isNumeral(cell):
			return 0, errNotNumber
		case classify(plain)&(point|comma) == 0:
		case proof != 0 && c.mark != 0 && proof != c.mark:
			return 0, fmt.Errorf("does not have %q for its decimal mark, as the column does", c.mark)
		case proof != 0:
			c.mark, c.isProven = proof, true
		case bytes.IndexByte(plain, usual) < 0:
			return 0, errors.New("may have decimals or thousands: choose with --decimal . or --decimal ,")
		default:
			c.mark = usual
		}
		number, _ = normalize(buffer[:0], cell, cmp.Or(c.mark, '.'))
	}
	v, err := strconv.ParseFloat(string(number), bits)
	if err != nil {
		return 0, fmt.Errorf("is too large for float%d", bits)
	}
	return v, nil
}

// remedy returns the end of the message for a cell that is not a number, where the likely
// cause is the header.
func (r *Reader) remedy(cell []byte, err error) string {
	switch {
	case !errors.Is(err, errNotNumber) || r.rowsRead > 1:
	case r.header.line == 0:
		return "; if this line is a header, leave out --names"
	case len(r.Names) == 1 && bytes.ContainsAny(cell, ",;|"):
		return fmt.Sprintf("; if that is several cells, %s needs a name for each", r.header)
	}
	return ""
}
