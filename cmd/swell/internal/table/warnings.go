package table

import (
	"fmt"
	"strings"
)

// This file tells the user of each guess that may have changed the result.

// finding is something that was seen in some columns, with its first example.
type finding struct {
	columns []string
	example string
}

// add notes a cell of the current row. It is called once for a column.
func (f *finding) add(r *Reader, column int) {
	if f.columns == nil {
		f.example = fmt.Sprintf("%.40s on line %d", strings.TrimSpace(text(r.cells[column])), r.line)
	}
	f.columns = append(f.columns, fmt.Sprintf("%.40q", r.Names[column]))
}

// where names the columns, or the first few.
func (f *finding) where() string {
	const most = 20
	switch n := len(f.columns); {
	case n == 1:
		return "column " + f.columns[0]
	case n > most:
		return fmt.Sprintf("columns %s and %d more", strings.Join(f.columns[:most], ", "), n-most)
	}
	return "columns " + strings.Join(f.columns, ", ")
}

func plural(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

// Warnings returns a sentence for each guess that the rows so far have needed. If the rows of
// another table follow, blank ones at the end of this lie between data too.
func (r *Reader) Warnings(isFollowed bool) (list []string) {
	warn := func(format string, args ...any) { list = append(list, fmt.Sprintf(format, args...)) }
	if n := r.header.dataAbove; n > 0 {
		warn("skipped %s with numbers above %s", plural(n, "row"), r.header)
	}
	if r.hasRowNames {
		warn("%s has one name fewer than the rows have cells, so the first cell of each was taken as the row's name", r.header)
	}
	if len(r.Names) == 1 && r.columns[0].mark == ',' && r.dialect.Decimal == 0 && r.dialect.Delimiter == 0 {
		warn("%s has one name, so the commas in the rows were taken as decimal marks; if that is right, give --decimal ,", r.header)
	}
	blanks := r.blanks
	if isFollowed {
		blanks.add(r.blanksAtEnd)
	}
	if blanks.count > 0 && r.dialect.BlankRows == "" {
		warn("skipped %s among the data, the first on line %d; choose with --blank-rows %s or --blank-rows %s",
			plural(blanks.count, "blank row"), blanks.line, MissingBlanks, SkipBlanks)
	}
	if r.rounded.columns != nil {
		remedy := "results that need their last digits are wrong"
		if r.roundedBits == 32 {
			remedy = "--dtype float64 holds more digits"
		}
		warn("integers in %s, such as %s, have no exact value in float%d and were rounded; %s", r.rounded.where(), r.rounded.example, r.roundedBits, remedy)
	}
	if r.ambiguous.columns != nil {
		remedy := "choose with --decimal . or --decimal ,"
		if r.dialect.Decimal != 0 {
			remedy = "other cells there have points that are not for thousands"
		}
		warn("numbers in %s, such as %s, may have decimals or thousands, and were kept as written; %s", r.ambiguous.where(), r.ambiguous.example, remedy)
	}
	if r.guessedEncoding {
		warn("it is not UTF-8, and was read as Windows-1252; if that is wrong, give --encoding")
	}
	return list
}
