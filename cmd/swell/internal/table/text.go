package table

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// This file turns the bytes of a file into text.

const byteOrderMark = "\uFEFF"

// wide has the encodings that show in the first four bytes: by their mark, or by the
// zeros in Latin text. A 1 in the pattern stands for any other byte.
var wide = []struct {
	mark, pattern string
	encoding      encoding.Encoding
}{
	{"\xff\xfe\x00\x00", "1000", utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)},
	{"\x00\x00\xfe\xff", "0001", utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)},
	{"\xff\xfe", "1010", unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)},
	{"\xfe\xff", "0101", unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)},
}

// decode returns the text of r in UTF-8, unless it is in a code page that nobody named.
func decode(r io.Reader, name string) (io.Reader, error) {
	raw := bufio.NewReader(r)
	start, err := raw.Peek(8)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	var pattern []byte
	for _, b := range start {
		pattern = append(pattern, '0'+min(b, 1))
	}
	for _, w := range wide {
		if bytes.HasPrefix(start, []byte(w.mark)) || bytes.HasPrefix(pattern, []byte(w.pattern)) {
			return w.encoding.NewDecoder().Reader(raw), nil
		}
	}
	if name == "" || bytes.HasPrefix(start, []byte(byteOrderMark)) {
		return raw, nil
	}
	e, err := htmlindex.Get(name)
	if err != nil {
		return nil, fmt.Errorf("%q is not an encoding: try one such as windows-1251, macintosh or shift_jis", name)
	}
	return e.NewDecoder().Reader(raw), nil
}

// text returns a cell as UTF-8. What is not that already is taken for Windows-1252.
func text(cell []byte) string {
	if utf8.Valid(cell) {
		return string(cell)
	}
	var decoded strings.Builder
	for len(cell) > 0 {
		r, size := decodeRune(cell)
		decoded.WriteRune(r)
		cell = cell[size:]
	}
	return decoded.String()
}

// decodeRune returns the first character of a cell, in UTF-8 or else in Windows-1252.
func decodeRune(cell []byte) (r rune, size int) {
	if r, size = utf8.DecodeRune(cell); size == 1 {
		r = charmap.Windows1252.DecodeByte(cell[0])
	}
	return r, size
}
