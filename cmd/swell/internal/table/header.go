package table

import "fmt"

// header is a record that may name the columns.
type header struct {
	names     []string
	line      int     // 0 if the names came from the user
	rows      scanner // of the rest of the sample, with the delimiter of the rows
	isQuoted  bool
	isComment bool // it follows a #, as numpy.savetxt writes it

	// One cell that is no number, as the file has it, for a quick test of whether a row is the header again.
	label   []byte
	labelAt int

	matches   int  // of the wanted names
	labels    int  // cells that are neither empty nor numbers
	isDoubted bool // it is a comment or is split at spaces, as any title can be, and the next row does not fit it
	dataAbove int  // records before it that look like rows
}

// String names the header in a message.
func (h header) String() string {
	if h.line == 0 {
		return "--names"
	}
	return fmt.Sprint("the header on line ", h.line)
}

func (h header) beats(other header) bool {
	switch {
	case h.matches != other.matches:
		return h.matches > other.matches
	case other.names == nil || h.labels == 0:
		return h.labels > 0
	case h.isDoubted != other.isDoubted:
		return other.isDoubted
	case h.isComment != other.isComment && h.matches > 0:
		return other.isComment
	}
	return h.labels > other.labels
}

// displaces is beats for the best headers under two delimiters. Names and titles have spaces
// too, so a guess that spaces are the delimiter must do better than a tie.
func (h header) displaces(other header, guessesSpaces bool) bool {
	if !guessesSpaces {
		return h.beats(other) || h.line == other.line && len(h.names) > len(other.names) && !other.beats(h)
	}
	splitsLoneName := other.matches == 0 && len(other.names) == 1 && len(h.names) > 1 && (h.line == other.line || h.isComment)
	return !h.isDoubted && (h.matches > other.matches || splitsLoneName)
}

// hasRowNames reports whether the rows start with a name that the header has no cell for, as
// R and pandas write them: each has one cell too many, and the first cells all differ. An
// unquoted decimal comma also makes a cell too many, so between commas it takes R's quotes.
func (h header) hasRowNames() bool {
	seen, isPadding := map[string]bool{}, true
	for s := h.rows.fork(); s.scan() == nil; {
		if s.width() == 0 {
			continue
		}
		if len(s.cells) != len(h.names)+1 || seen[string(s.cells[0])] || s.delimiter == ',' && (!h.isQuoted || !s.quoted) {
			return false
		}
		seen[string(s.cells[0])], isPadding = true, isPadding && s.width() < len(s.cells)
	}
	return !isPadding && h.line > 0
}

// usedNames returns the names without the empty ones at their end, unless those have data:
// spreadsheets pad rows with empty cells.
func (h header) usedNames() []string {
	width := len(h.names)
	for width > 0 && h.names[width-1] == "" {
		width--
	}
	for s := h.rows.fork(); width < len(h.names) && s.scan() == nil; {
		width = max(width, min(s.width(), len(h.names)))
	}
	return h.names[:width]
}
