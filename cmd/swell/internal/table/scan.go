package table

import (
	"bytes"
	"errors"
	"fmt"
	"io"

	"github.com/swell-go/swell/internal/sysmem"
)

// These bound the memory that a quote without its partner, or a file without line ends, can take.
const (
	maxRecord = 64 << 20
	maxCells  = 1 << 21
)

// scanner cuts text into records and cells. Package encoding/csv will not do: it either
// refuses a stray quote in a cell, or lets an open one swallow rows without a word.
type scanner struct {
	r         io.Reader // nil once it has ended
	buffer    []byte
	rest      []byte // the part of it that is yet to be scanned
	delimiter byte

	skipsComments bool // lines that start with a # and a space

	cells    [][]byte // of the last record, until the next
	quoted   bool     // some cell of it was
	line     int      // where it starts, from 1
	consumed int      // lines
	unquoted []byte   // holds those of the cells that had doubled quotes
}

var (
	errMore    = errors.New("the record may go on")
	errInQuote = fmt.Errorf("%w, within quotes", errMore)
)

// fork returns a scanner of what this one has read and not yet scanned.
func (s *scanner) fork() scanner {
	return scanner{rest: s.rest, delimiter: s.delimiter, skipsComments: s.skipsComments, consumed: s.consumed}
}

// firstRow returns the next record that is not blank, or nil, and does not move the scanner.
func (s *scanner) firstRow() [][]byte {
	for ahead := s.fork(); ahead.scan() == nil; {
		if ahead.width() > 0 {
			return ahead.cells
		}
	}
	return nil
}

// scan reads the next record. It returns io.EOF after the last.
func (s *scanner) scan() error {
	for len(s.rest) > 0 || s.r != nil {
		s.line = s.consumed + 1
		isComment := s.skipsComments && startsComment(s.rest)
		var err error
		if isComment {
			err = s.endLine(s.rest[lineEnd(s.rest):], 1)
		} else {
			err = s.record()
		}
		switch {
		case err == nil && !isComment:
			return nil
		case err == nil:
		case !errors.Is(err, errMore):
			return err
		case len(s.rest) >= maxRecord:
			return tooLong(s.line, errors.Is(err, errInQuote))
		default:
			if err := s.fill(); err != nil {
				return err
			}
		}
	}
	return io.EOF
}

// startsComment takes a # with a blank or another # after it. So #N/A and #12 are data.
func startsComment(b []byte) bool {
	return len(b) > 0 && b[0] == '#' && (len(b) == 1 || bytes.ContainsAny(b[1:2], "# \t\r\n"))
}

func lineEnd(b []byte) int {
	if i := bytes.IndexAny(b, "\r\n"); i >= 0 {
		return i
	}
	return len(b)
}

func tooLong(line int, isInQuote bool) error {
	if isInQuote {
		return fmt.Errorf("line %d: a cell opens a quote and does not close it within %d MB", line, maxRecord>>20)
	}
	return fmt.Errorf("line %d is longer than the %d MB that a header or a row may have: %s", line, maxRecord>>20, tooWideRemedy)
}

const tooWideRemedy = "each row needs a line of its own, and data that is really so wide needs a .npy file"

// fill reads until the buffer is full. That doubles if more than half of it is yet to be scanned.
func (s *scanner) fill() error {
	if size := min(2*len(s.rest), maxRecord); size > cap(s.buffer) {
		if err := sysmem.Check(float64(size)); err != nil {
			return err
		}
		s.buffer = make([]byte, 0, size)
	}
	s.buffer = append(s.buffer[:0], s.rest...)
	for s.r != nil && len(s.buffer) < cap(s.buffer) {
		n, err := s.r.Read(s.buffer[len(s.buffer):cap(s.buffer)])
		if s.buffer = s.buffer[:len(s.buffer)+n]; errors.Is(err, io.EOF) {
			s.r, s.buffer = nil, bytes.TrimSuffix(s.buffer, []byte{0x1a}) // DOS ended a file with that
		} else if err != nil {
			return err
		}
	}
	s.rest = s.buffer
	return nil
}

func (s *scanner) record() error {
	s.cells, s.quoted, s.unquoted = s.cells[:0], false, s.unquoted[:0]
	rest, lines := s.rest, 1
	for len(s.cells) < maxCells {
		start := s.skipSpaces(rest, 0)
		var cell []byte
		var end int
		if start < len(rest) && rest[start] == '"' {
			var breaks int
			var err error
			if cell, end, breaks, err = s.quotedCell(rest, start); err != nil {
				return err
			}
			s.quoted, lines = true, lines+breaks
		} else {
			end = s.cellEnd(rest, start)
			cell = rest[start:end]
		}
		s.cells, rest = append(s.cells, cell), rest[end:]
		switch {
		case s.delimiter == Spaces:
			if rest = rest[s.skipSpaces(rest, 0):]; len(rest) == 0 || rest[0] == '\n' || rest[0] == '\r' {
				return s.endLine(rest, lines)
			}
		case len(rest) > 0 && rest[0] == s.delimiter:
			rest = rest[1:]
		default:
			return s.endLine(rest, lines)
		}
	}
	return fmt.Errorf("line %d has more than the %d cells that a header or a row may have: %s", s.line, maxCells, tooWideRemedy)
}

// endLine moves past the line end at the start of rest, which ends a record of so many lines.
func (s *scanner) endLine(rest []byte, lines int) error {
	if len(rest) < 2 && s.r != nil { // a line may end with two bytes
		return errMore
	}
	s.rest, s.consumed = bytes.TrimPrefix(bytes.TrimPrefix(rest, []byte{'\r'}), []byte{'\n'}), s.consumed+lines
	return nil
}

func (s *scanner) skipSpaces(b []byte, i int) int {
	for i < len(b) && (b[i] == ' ' || b[i] == '\t') && b[i] != s.delimiter {
		i++
	}
	return i
}

func (s *scanner) cellEnd(b []byte, i int) int {
	if s.delimiter == Spaces {
		for i < len(b) && b[i] != ' ' && b[i] != '\t' && b[i] != '\n' && b[i] != '\r' {
			i++
		}
		return i
	}
	for delimiter := s.delimiter; i < len(b) && b[i] != delimiter && b[i] != '\n' && b[i] != '\r'; {
		i++
	}
	return i
}

// quotedCell reads the cell whose opening quote is at start, and counts the line breaks in it.
func (s *scanner) quotedCell(b []byte, start int) (cell []byte, end, breaks int, err error) {
	closing, doubled := start+1, false
	for ; ; closing, doubled = closing+2, true {
		next := bytes.IndexByte(b[closing:], '"')
		if next < 0 && s.r != nil {
			return nil, 0, 0, errInQuote
		} else if next < 0 {
			return nil, 0, 0, s.unclosed()
		}
		if closing += next; closing+1 == len(b) || b[closing+1] != '"' {
			break
		}
	}
	cell, end = b[start+1:closing], s.cellEnd(b, closing+1)
	if bytes.IndexByte(cell, '\n') >= 0 || bytes.IndexByte(cell, '\r') >= 0 {
		breaks = countLines(cell)
	}
	switch isWhole := s.skipSpaces(b, closing+1) >= end; {
	case !isWhole && breaks > 0:
		return nil, 0, 0, s.unclosed()
	case !isWhole: // "Big" Joe
		return b[start:end], end, 0, nil
	case doubled:
		cell = s.undouble(cell)
	}
	return cell, end, breaks, nil
}

// undouble returns a copy of a cell with one quote for each pair.
func (s *scanner) undouble(cell []byte) []byte {
	start := len(s.unquoted)
	for i := 0; i < len(cell); i++ {
		if s.unquoted = append(s.unquoted, cell[i]); cell[i] == '"' {
			i++
		}
	}
	return s.unquoted[start:]
}

func (s *scanner) unclosed() error {
	return fmt.Errorf("line %d, column %d: the cell opens a quote and does not close it", s.line, len(s.cells)+1)
}

func countLines(b []byte) int {
	return bytes.Count(b, []byte{'\n'}) + bytes.Count(b, []byte{'\r'}) - bytes.Count(b, []byte("\r\n"))
}

// width returns the number of cells up to the last that holds something.
func (s *scanner) width() int {
	n := len(s.cells)
	for n > 0 && len(bytes.TrimSpace(s.cells[n-1])) == 0 {
		n--
	}
	return n
}
