package table

import (
	"bytes"
	"math"
	"strconv"
	"unicode"
)

// AppendText appends a cell that a spreadsheet will not run. Text that starts as a formula
// does gets an apostrophe before it.
func AppendText(b []byte, s string) []byte { return appendText(b, []byte(s), classify(s)) }

func appendText(b, cell []byte, has class) []byte {
	isFormula := startsFormula(cell)
	needsQuotes := has&(separator|quote) != 0 || hasOuterSpace(cell, isFormula)
	if needsQuotes {
		b = append(b, '"')
	}
	if isFormula {
		b = append(b, '\'')
	}
	if has&quote == 0 {
		b = append(b, cell...)
	} else {
		for _, c := range cell {
			if b = append(b, c); c == '"' {
				b = append(b, c)
			}
		}
	}
	if needsQuotes {
		b = append(b, '"')
	}
	return b
}

func startsFormula(cell []byte) bool {
	for _, c := range cell {
		switch c {
		case ' ':
		case '=', '+', '-', '@', '\t', '\r':
			_, isWord := parseWord(cell)
			return !isWord && !readsWith(cell, '.')
		default:
			return false
		}
	}
	return false
}

// hasOuterSpace reports whether a reader would trim a cell. An apostrophe guards its start.
func hasOuterSpace(cell []byte, hasApostrophe bool) bool {
	if hasApostrophe {
		return len(bytes.TrimRightFunc(cell, unicode.IsSpace)) < len(cell)
	}
	return len(bytes.TrimSpace(cell)) < len(cell)
}

// AppendNumber appends the fewest digits that read back as the same float of so many bits.
func AppendNumber(b []byte, v float64, bits int) []byte {
	switch size := math.Abs(v); {
	case math.IsInf(v, 1):
		return append(b, "Inf"...)
	case size >= 1e-4 && size < 1e16:
		return strconv.AppendFloat(b, v, 'f', -1, bits)
	}
	return strconv.AppendFloat(b, v, 'g', -1, bits)
}
