package table

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"
)

// This file finds the delimiter and the header, and matches names.

const maxPreamble = 200 // records above the header

// delimiters is in order of preference. With a single column it is the first, which leaves
// a comma to be a decimal mark.
const delimiters = "\t;,|"

// header is a record that may name the columns.
type header struct {
	delimiter byte
	line      int
	names     []string
	matches   int // of the wanted names
	labels    int // cells that are neither empty nor numbers
}

func (h header) beats(other header) bool {
	return h.matches > other.matches || h.matches == other.matches && h.labels > other.labels
}

// findHeader returns the record in the start of a file that has the most wanted names,
// and then the most names of any kind, under any of some delimiters.
func findHeader(sample []byte, candidates string, wanted []string) (best header, err error) {
	for _, delimiter := range []byte(candidates) {
		s := scanner{rest: sample, delimiter: delimiter}
		var found header
		for range maxPreamble {
			if scanErr := s.scan(); scanErr != nil {
				if !errors.Is(scanErr, io.EOF) {
					err = scanErr
				}
				break
			}
			h := header{delimiter: delimiter, line: s.line, names: names(s.cells)}
			for _, cell := range s.cells {
				if !isNumber(cell) {
					h.labels++
				}
			}
			for _, name := range wanted {
				h.matches += min(len(lookUp(h.names, name)), 1)
			}
			if h.matches <= found.matches && found.hasData(s.cells, wanted) {
				break
			}
			if h.beats(found) {
				found = h
			}
		}
		if found.beats(best) {
			best = found
		}
	}
	switch {
	case best.names != nil:
		return best, nil
	case err != nil:
		return best, err
	}
	return best, errors.New("there is no header: the first row must name the columns")
}

// hasData reports whether a record has a number under a name that is wanted, or under any
// if none is.
func (h header) hasData(cells [][]byte, wanted []string) bool {
	for i, cell := range cells[:min(len(cells), len(h.names))] {
		counts := len(wanted) == 0 && len(cells) == len(h.names) && h.names[i] != "" ||
			slices.ContainsFunc(wanted, func(name string) bool { return key(name) == key(h.names[i]) })
		if counts && len(cell) > 0 && isNumber(cell) {
			return true
		}
	}
	return false
}

func names(cells [][]byte) []string {
	list := make([]string, len(cells))
	for i, cell := range cells {
		list[i] = strings.TrimFunc(text(cell), func(r rune) bool { return unicode.IsSpace(r) || unicode.Is(unicode.Cf, r) })
	}
	return list
}

// key is a name without its letter case, and with one space between its words.
func key(name string) string {
	parts := strings.FieldsFunc(cases.Fold().String(norm.NFKC.String(name)), func(r rune) bool {
		return unicode.IsSpace(r) || r == '_' || unicode.Is(unicode.Cf, r)
	})
	return strings.Join(parts, " ")
}

// lookUp returns the places of a name, or if it has none those of the names with its key.
func lookUp(names []string, name string) []int {
	var exact, loose []int
	wanted := key(name)
	for i, other := range names {
		if other == name {
			exact = append(exact, i)
		} else if wanted != "" && key(other) == wanted {
			loose = append(loose, i)
		}
	}
	if exact != nil {
		return exact
	}
	return loose
}

// Find returns the column that has a name, or -1. Where none has it exactly, letter case
// does not count, and a space is the same as an underscore.
func (r *Reader) Find(name string) (int, error) {
	switch places := lookUp(r.Names, name); len(places) {
	case 0:
		return -1, nil
	case 1:
		return places[0], nil
	default:
		return -1, fmt.Errorf("line %d: columns %d and %d could both be %q: rename one", r.headerLine, places[0]+1, places[1]+1, name)
	}
}
