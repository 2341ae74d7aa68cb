package table

import (
	"bytes"
	"math"
	"strconv"
	"unicode"
	"unicode/utf8"
)

// This file says what a cell is as a number, under either decimal mark. Nothing here
// allocates for a cell of ordinary length.

// words has the values that are not written in digits, in lower case.
var words = func() map[string]float64 {
	all := map[string]float64{"true": 1, "false": 0}
	for _, missing := range []string{
		"", "na", "n/a", "#na", "#n/a", "<na>", "nan", "+nan", "-nan", "none",
		"null", "(null)", "[null]", "<null>", `\n`, // from databases
	} {
		all[missing] = math.NaN()
	}
	for _, infinity := range []string{"inf", "infinity"} {
		all[infinity], all["+"+infinity], all["-"+infinity] = math.Inf(1), math.Inf(1), math.Inf(-1)
	}
	return all
}()

// parseWord returns the value of a cell that is one of the words.
func parseWord(cell []byte) (v float64, ok bool) {
	var folded, lower [16]byte
	if cell, ok = toASCII(folded[:0], cell); !ok || len(cell) > len(lower) {
		return 0, false
	}
	for i, c := range cell {
		if 'A' <= c && c <= 'Z' {
			c += 'a' - 'A'
		}
		lower[i] = c
	}
	v, ok = words[string(lower[:len(cell)])]
	return v, ok
}

// toASCII returns a cell without spaces around it, and with ASCII in place of full-width
// forms, typographic signs and other spaces. It fails on any other character. The result
// is part of the cell, or else of the buffer.
func toASCII(buffer, cell []byte) ([]byte, bool) {
	if classify(cell)&nonASCII == 0 {
		return bytes.TrimSpace(cell), true
	}
	for len(cell) > 0 {
		r, size := decodeRune(cell)
		switch cell = cell[size:]; {
		case r < utf8.RuneSelf:
		case '！' <= r && r <= '～':
			r += '!' - '！'
		case r == '\u2212':
			r = '-'
		case r == '\u2019':
			r = '\''
		case unicode.IsSpace(r):
			r = ' '
		default:
			return nil, false
		}
		buffer = append(buffer, byte(r))
	}
	return bytes.TrimSpace(buffer), true
}

// normalize appends a number as strconv reads it: with a decimal point, and without thousands
// separators. It fails if the cell is no number in digits under the decimal mark.
func normalize(b, cell []byte, mark byte) (_ []byte, ok bool) {
	var folded [48]byte
	rest, ok := toASCII(folded[:0], cell)
	if !ok {
		return b, false
	}
	out, rest := moveSign(b, rest)
	whole := countDigits(rest)
	mayGroup := 1 <= whole && whole <= 3 && rest[0] != '0'
	out, rest = append(out, rest[:whole]...), rest[whole:]

	if mayGroup && len(rest) > 0 && rest[0] != mark && bytes.IndexByte([]byte(".,' "), rest[0]) >= 0 {
		for separator := rest[0]; len(rest) > 0 && rest[0] == separator && countDigits(rest[1:]) == 3; {
			out, rest = append(out, rest[1:4]...), rest[4:]
		}
		if bytes.ContainsAny(rest, "eE") {
			return b, false
		}
	}
	fraction := 0
	if len(rest) > 0 && rest[0] == mark {
		fraction = countDigits(rest[1:])
		out, rest = append(append(out, '.'), rest[1:1+fraction]...), rest[1+fraction:]
	}
	if len(rest) > 0 && rest[0]|0x20 == 'e' {
		out, rest = moveSign(append(out, rest[0]), rest[1:])
		if len(rest) == 0 || countDigits(rest) < len(rest) {
			return b, false
		}
		out, rest = append(out, rest...), nil
	}
	if whole+fraction == 0 || len(rest) > 0 {
		return b, false
	}
	return out, true
}

// moveSign moves a sign from the start of in to the end of out, if there is one.
func moveSign(out, in []byte) ([]byte, []byte) {
	if len(in) > 0 && (in[0] == '-' || in[0] == '+') {
		return append(out, in[0]), in[1:]
	}
	return out, in
}

func countDigits(b []byte) (n int) {
	for n < len(b) && b[n]-'0' < 10 {
		n++
	}
	return n
}

func readsWith(cell []byte, mark byte) bool {
	var buffer [48]byte
	_, ok := normalize(buffer[:0], cell, mark)
	return ok
}

// isNumeral reports whether a cell is a number in digits, under either mark.
func isNumeral(cell []byte) bool { return readsWith(cell, '.') || readsWith(cell, ',') }

// isNumber is isNumeral, but takes the words too.
func isNumber(cell []byte) bool {
	_, isWord := parseWord(cell)
	return isWord || isNumeral(cell)
}

// markOf returns the decimal mark that a cell proves, or 0.
func markOf(cell []byte) byte {
	if classify(cell)&(point|comma|nonASCII) == 0 {
		return 0
	}
	switch withPoint := readsWith(cell, '.'); {
	case withPoint == readsWith(cell, ','):
		return 0
	case withPoint:
		return '.'
	}
	return ','
}

// parsePlain is the fast path, for a number that has no more than a sign, digits, the mark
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

// isRoundedInteger reports whether a cell is written as an integer, and v is another one.
func isRoundedInteger(cell []byte, mark byte, v float64) bool {
	var written, held [48]byte
	number, _ := normalize(written[:0], cell, mark)
	whole, fraction, _ := bytes.Cut(bytes.TrimLeft(number, "+-0"), []byte("."))
	return countDigits(whole) == len(whole) && len(bytes.TrimLeft(fraction, "0")) == 0 &&
		!bytes.Equal(whole, strconv.AppendFloat(held[:0], math.Abs(v), 'f', 0, 64))
}
