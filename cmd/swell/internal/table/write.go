package table

import (
	"math"
	"strconv"
	"strings"
)

// AppendText appends a cell that a spreadsheet will not run. Text that starts as a formula
// does gets an apostrophe before it.
func AppendText(b []byte, s string) []byte {
	start := strings.TrimLeft(s, " ")
	if start != "" && strings.IndexByte("=+-@\t\r", start[0]) >= 0 && spell([]byte(s), '.') == "" {
		s = "'" + s
	}
	if strings.ContainsAny(s, ",;\t\"\r\n") || strings.TrimSpace(s) != s { // a spreadsheet may split at the first three
		s = `"` + strings.ReplaceAll(s, `"`, `""`) + `"`
	}
	return append(b, s...)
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
