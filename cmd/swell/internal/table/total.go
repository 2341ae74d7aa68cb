package table

import (
	"bytes"
	"fmt"
	"io"
	"slices"
)

// TotalRow says what to do with a last row that is labelled as a total. Counting that as
// data would spoil every statistic, so the zero value is to stop and ask.
type TotalRow string

// The other choices.
const (
	SkipTotal TotalRow = "skip"
	ReadTotal TotalRow = "data"
)

var totalLabels = []string{"total", "totals", "grand total", "sum", "summe", "gesamt", "totale", "totaal"}

// checkTotal returns nil if the row is data, and io.EOF if it is a total to skip.
func (r *Reader) checkTotal() error {
	if r.dialect.TotalRow == ReadTotal || !isPadding(r.rest[:min(len(r.rest), 4096)]) {
		return nil
	}
	first := slices.IndexFunc(r.cells, func(cell []byte) bool { return len(cell) > 0 })
	if first < 0 {
		return nil
	}
	label := text(bytes.TrimRight(r.cells[first], ": "))
	if !slices.Contains(totalLabels, key(label)) {
		return nil
	}
	for i, cell := range r.cells {
		r.cells[i] = bytes.Clone(cell) // filling moves the buffer
	}
	switch err := r.fill(); {
	case err != nil || !isPadding(r.rest):
		return err
	case r.dialect.TotalRow == SkipTotal:
		return io.EOF
	}
	return fmt.Errorf("line %d, column %d: the last row is labelled %q: choose with --total-row %s or --total-row %s", r.line, first+1, label, SkipTotal, ReadTotal)
}

// isPadding reports whether text has no more than blank rows.
func isPadding(text []byte) bool {
	for _, c := range text {
		switch c {
		case ' ', '\t', '\r', '\n', ',', ';', '|', '"':
		default:
			return false
		}
	}
	return true
}
