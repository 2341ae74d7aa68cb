package table

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
)

// maxRecord bounds the memory that a quote without its partner can take.
const maxRecord = 64 << 20

// scanner cuts text into records and cells. Package encoding/csv will not do: it either
// refuses a stray quote in a cell, or lets an open one swallow rows without a word.
type scanner struct {
	r         io.Reader // nil once it has ended
	buffer    []byte
	rest      []byte // the part of it that is yet to be scanned
	delimiter byte

	cells    [][]byte // of the last record, until the next
	quoted   bool     // some cell of it was
	line     int      // where it starts, from 1
	consumed int      // lines
}

var errMore = errors.New("the record may go on")

// scan reads the next record. It returns io.EOF after the last.
func (s *scanner) scan() error {
	for s.line = s.consumed + 1; len(s.rest) > 0 || s.r != nil; {
		err := s.record()
		if errors.Is(err, errMore) {
			if err = s.fill(); err == nil {
				continue
			}
		}
		return err
	}
	return io.EOF
}

// fill reads until the buffer is full.
func (s *scanner) fill() error {
	if len(s.rest) >= maxRecord {
		return fmt.Errorf("line %d: the row is longer than %d MB; is a quote left open?", s.line, maxRecord>>20)
	}
	s.buffer = slices.Grow(append(s.buffer[:0], s.rest...), max(len(s.rest), 1))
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
	s.cells, s.quoted = s.cells[:0], false
	rest, lines := s.rest, 1
	for {
		start := s.skipSpaces(rest, 0)
		end := s.cellEnd(rest, start)
		cell := rest[start:end]
		if len(cell) > 0 && cell[0] == '"' {
			var err error
			if cell, end, err = s.quotedCell(rest, start); err != nil {
				return err
			}
			s.quoted, lines = true, lines+countLines(cell)
		}
		s.cells, rest = append(s.cells, cell), rest[end:]
		switch {
		case len(rest) < 2 && s.r != nil: // a line may end with two bytes
			return errMore
		case len(rest) > 0 && rest[0] == s.delimiter:
			rest = rest[1:]
		default:
			s.rest, s.consumed = bytes.TrimPrefix(bytes.TrimPrefix(rest, []byte{'\r'}), []byte{'\n'}), s.consumed+lines
			return nil
		}
	}
}

func (s *scanner) skipSpaces(b []byte, i int) int {
	for i < len(b) && (b[i] == ' ' || b[i] == '\t') && b[i] != s.delimiter {
		i++
	}
	return i
}

func (s *scanner) cellEnd(b []byte, i int) int {
	for delimiter := s.delimiter; i < len(b) && b[i] != delimiter && b[i] != '\n' && b[i] != '\r'; {
		i++
	}
	return i
}

// quotedCell reads the cell whose opening quote is at start.
func (s *scanner) quotedCell(b []byte, start int) (cell []byte, end int, err error) {
	closing, doubled := start+1, false
	for ; ; closing, doubled = closing+2, true {
		next := bytes.IndexByte(b[closing:], '"')
		if next < 0 && s.r != nil {
			return nil, 0, errMore
		} else if next < 0 {
			return nil, 0, s.unclosed()
		}
		if closing += next; closing+1 == len(b) || b[closing+1] != '"' {
			break
		}
	}
	cell, end = b[start+1:closing], s.cellEnd(b, closing+1)
	switch isWhole := s.skipSpaces(b, closing+1) == end; {
	case !isWhole && countLines(cell) > 0:
		return nil, 0, s.unclosed()
	case !isWhole: // "Big" Joe
		return b[start:end], end, nil
	case doubled:
		cell = bytes.ReplaceAll(cell, []byte(`""`), []byte(`"`))
	}
	return cell, end, nil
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
