package table

// class is a set of kinds of byte. One pass over a cell finds those that it has, and most
// cells then take a fast path.
type class uint8

const (
	point class = 1 << iota
	comma
	letter    // or any other ASCII character that no number has
	separator // of cells or rows, in our output or in a spreadsheet that opens it
	quote
	nonASCII
)

var classes = func() (table [256]class) {
	for c := range table {
		if table[c] = letter; c >= 0x80 {
			table[c] = nonASCII
		}
	}
	for members, kind := range map[string]class{
		"0123456789 +-eE'": 0, ".": point, ",": comma | separator, ";\t\r\n": letter | separator, `"`: letter | quote,
	} {
		for _, c := range members {
			table[c] = kind
		}
	}
	return table
}()

func classify[Text string | []byte](cell Text) (has class) {
	for i := range len(cell) {
		has |= classes[cell[i]]
	}
	return has
}
