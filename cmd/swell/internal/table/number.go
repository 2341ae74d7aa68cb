package table

import (
	"bytes"
	"errors"
	"regexp"
	"strconv"
	"strings"

	"golang.org/x/text/width"
)

// This file says what a cell is as a number, under either decimal mark.

// words has the numbers that are spelled with letters, and the ways to say that one is missing.
var words = map[string]string{
	"": "NaN", "na": "NaN", "n/a": "NaN", "#n/a": "NaN", "<na>": "NaN", "nan": "NaN", "-nan": "NaN", "null": "NaN", "none": "NaN",
	"inf": "Inf", "+inf": "Inf", "-inf": "-Inf", "infinity": "Inf", "+infinity": "Inf", "-infinity": "-Inf",
}

var (
	spellings = strings.NewReplacer("\u2212", "-", "\u00a0", " ", "\u202f", " ", "\u2009", " ", "\u2019", "'")
	ungroup   = map[byte]*strings.Replacer{
		'.': strings.NewReplacer(",", "", " ", "", "'", ""),
		',': strings.NewReplacer(".", "", " ", "", "'", "", ",", "."),
	}
	grammars = map[byte]*regexp.Regexp{'.': grammar(`\.`, `,`), ',': grammar(`,`, `\.`)}
)

func grammar(mark, group string) *regexp.Regexp {
	grouped := `[1-9]\d{0,2}((` + group + `\d{3})+|( \d{3})+|('\d{3})+)(` + mark + `\d*)?`
	return regexp.MustCompile(`^[-+]?(` + grouped + `|(\d+(` + mark + `\d*)?|` + mark + `\d+)([eE][-+]?\d+)?)$`)
}

// spell returns a cell as strconv reads a number, or "" if it is none under a decimal mark.
func spell(cell []byte, mark byte) string {
	s := strings.TrimSpace(spellings.Replace(width.Fold.String(text(cell))))
	if grammars[mark].MatchString(s) {
		return ungroup[mark].Replace(s)
	}
	return words[strings.ToLower(s)]
}

// markOf returns the decimal mark that a cell proves, or 0.
func markOf(cell []byte) byte {
	if !bytes.ContainsAny(cell, ".,") {
		return 0
	}
	switch point, comma := spell(cell, '.') != "", spell(cell, ',') != ""; {
	case point == comma:
		return 0
	case point:
		return '.'
	}
	return ','
}

func isNumber(cell []byte) bool { return spell(cell, '.') != "" || spell(cell, ',') != "" }

// parsePlain is the quick way for a number that has no more than a sign, digits, the mark
// and an exponent.
func parsePlain(cell []byte, mark byte, bits int) (v float64, ok bool) {
	var digits [32]byte
	if len(cell) > len(digits) {
		return 0, false
	}
	for i, c := range cell {
		switch {
		case c-'0' < 10 || c == '-' || c == '+' || c|0x20 == 'e':
		case c == mark && mark != 0:
			c = '.'
		default:
			return 0, false
		}
		digits[i] = c
	}
	v, err := strconv.ParseFloat(string(digits[:len(cell)]), bits)
	return v, err == nil
}

// column is what is known of how the numbers of one column are written.
type column struct {
	mark     byte // 0 while that is open
	isProven bool // by a cell that reads in no other way, or by the user
}

// spell returns a cell as strconv reads a number, and learns from it. A cell such as 1,234
// reads in two ways. Unless its column has proven which, it must have the usual mark.
func (c *column) spell(cell []byte, usual byte) (string, error) {
	proof, hasMark := markOf(cell), bytes.ContainsAny(cell, ".,")
	switch {
	case !isNumber(cell):
		return "", errors.New("is not a number")
	case !hasMark:
		return spell(cell, '.'), nil
	case proof != 0 && c.mark != 0 && proof != c.mark:
		return "", errors.New("does not have " + strconv.QuoteRune(rune(c.mark)) + " for its decimal mark, as the column does")
	case proof != 0:
		c.mark, c.isProven = proof, true
	case c.isProven:
	case bytes.IndexByte(cell, usual) < 0:
		return "", errors.New("may have decimals or thousands: choose with --decimal . or --decimal ,")
	default:
		c.mark = usual
	}
	return spell(cell, c.mark), nil
}
