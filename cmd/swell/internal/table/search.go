package table

import (
	"bytes"
	"errors"
	"io"
	"regexp"
	"slices"
	"strings"
)

// This file finds the delimiter and the header in a sample of the file.

const maxPreamble = 200 // records above the header

// delimiters is in order of preference. With a single column it is the first, which leaves
// a comma to be a decimal mark.
var delimiters = []byte{'\t', ';', ',', '|', Spaces}

// delimiterLine is Excel's way to name the delimiter.
var delimiterLine = regexp.MustCompile(`^"?(?i:sep)=(.)"?[,;\t]*(\r\n?|\n)`)

// headerSearch looks for the record that has the most wanted names, and then the most
// names of any kind.
type headerSearch struct {
	sample     scanner
	candidates []byte // for the delimiter
	wanted     index
}

// findHeader returns the header of a sample, or makes one of the names in the dialect.
func findHeader(sample []byte, wanted []string, d Dialect) (header, error) {
	search := headerSearch{scanner{rest: sample}, delimiters, newIndex(wanted)}
	if named := delimiterLine.FindSubmatch(sample); named != nil {
		search.sample, search.candidates = scanner{rest: sample[len(named[0]):], consumed: 1}, named[1]
	}
	if d.Delimiter != 0 {
		search.candidates = []byte{d.Delimiter}
	}
	if d.Names == nil {
		return search.best()
	}
	h := header{names: d.Names, rows: search.sample}
	if at := slices.IndexFunc(h.names, isLabel); at >= 0 {
		h.label, h.labelAt = []byte(h.names[at]), at
	}
	h.rows.skipsComments = true
	h.rows.delimiter, _ = delimiterFor(h.rows, search.candidates, len(h.names))
	return h, nil
}

func (search headerSearch) best() (best header, err error) {
	for _, delimiter := range search.candidates {
		found, scanErr := search.under(delimiter)
		if err == nil {
			err = scanErr
		}
		if found.displaces(best, delimiter == Spaces && len(search.candidates) > 1) {
			best = found
		}
	}
	switch {
	case best.names != nil:
		return best, nil
	case err != nil:
		return best, err
	}
	return best, errors.New("there is no header: name the columns in the first row, or with --names, as in --names x,y")
}

// under returns the best header under one delimiter. It stops at the first row of data.
func (search headerSearch) under(delimiter byte) (found header, err error) {
	s, numeric := search.sample, map[int]int{} // how many records of each width had a number
	s.delimiter = delimiter
	for range maxPreamble {
		if err := s.scan(); errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return found, err
		}
		h, hasHash := search.asHeader(s), bytes.HasPrefix(s.cells[0], []byte("#"))
		if h.matches <= found.matches && (!hasHash || !found.isComment) && search.isData(s.cells, found) {
			break
		}
		if h.dataAbove = numeric[len(h.names)]; h.beats(found) {
			found = h
		}
		if !hasHash && slices.ContainsFunc(s.cells, isNumeral) {
			numeric[len(s.cells)]++
		}
	}
	return found, nil
}

// asHeader rates the record that a scanner has just read.
func (search headerSearch) asHeader(s scanner) header {
	h := header{names: namesOf(s.cells), line: s.line, rows: s.fork(), isQuoted: s.quoted}
	h.matches, h.labels = search.wanted.countIn(h.names), count(h.names, isLabel)
	if comment, ok := search.asComment(h); ok {
		return comment
	}
	if at := slices.IndexFunc(h.names, isLabel); at >= 0 {
		h.label, h.labelAt = bytes.Clone(s.cells[at]), at
	}
	if s.delimiter == Spaces {
		row := h.rows.firstRow()
		extra := len(row) - len(h.names) // 1 if the rows have names
		h.isDoubted = row != nil && (extra < 0 || extra > 1 || !slices.ContainsFunc(row, isNumber))
	}
	return h
}

// asComment returns a header without the # at its start, unless that is part of a name, as
// in "# of items".
func (search headerSearch) asComment(h header) (header, bool) {
	first, plainMatches := h.names[0], h.matches
	if !strings.HasPrefix(first, "#") || len(search.wanted.lookUp(first)) > 0 {
		return h, false
	}
	own, name := h.rows.delimiter, strings.Trim(strings.TrimLeft(first, "#"), " \t\"")
	switch {
	case name != "":
		h.names = slices.Concat([]string{name}, h.names[1:])
	case own == Spaces && len(h.names) > 1:
		h.names = h.names[1:]
	default:
		return h, false
	}
	h.matches, h.labels = search.wanted.countIn(h.names), count(h.names, isLabel)
	h.isComment, h.rows.skipsComments = true, true

	// numpy.savetxt takes its header as text, so that may have another delimiter than the rows.
	delimiter, fits := delimiterFor(h.rows, search.candidates, len(h.names))
	if fits {
		h.rows.delimiter = delimiter
	}
	row := h.rows.firstRow()
	h.isDoubted = row != nil && !fits
	looksSaved := fits && first == "# "+name && !strings.Contains(name, " ") && count(row, isNumber) == len(row)
	return h, own == Spaces || h.matches > plainMatches || looksSaved
}

// isData reports whether a record has a number under a name of a header that is wanted, or
// under any if none is.
func (search headerSearch) isData(cells [][]byte, h header) bool {
	takesAny := len(search.wanted.exact) == 0 && len(cells) == len(h.names)
	for i, cell := range cells[:min(len(cells), len(h.names))] {
		if len(cell) > 0 && isNumber(cell) && (takesAny && h.names[i] != "" || len(search.wanted.lookUp(h.names[i])) > 0) {
			return true
		}
	}
	return false
}

// isLabel reports whether a name is more than numbers. Under the wrong delimiter a whole row
// of numbers is one name, so it is split at every delimiter, and its first parts decide.
func isLabel(name string) bool {
	left := 32
	for part := range strings.FieldsFuncSeq(name, func(r rune) bool { return strings.ContainsRune("\t;,| ", r) }) {
		if !isNumber([]byte(part)) {
			return true
		}
		if left--; left == 0 {
			break
		}
	}
	return false
}

func count[E any](list []E, holds func(E) bool) (n int) {
	for _, item := range list {
		if holds(item) {
			n++
		}
	}
	return n
}

// delimiterFor returns the candidate that cuts the first row into so many cells, with the most
// numbers among them. If none gives that width and a number, it returns the one with the most cells.
func delimiterFor(rows scanner, candidates []byte, width int) (delimiter byte, fits bool) {
	mostCells, mostNumbers := -1, 0
	for _, rows.delimiter = range candidates {
		row := rows.firstRow()
		if numbers := count(row, isNumber); len(row) == width && numbers > mostNumbers {
			delimiter, mostNumbers = rows.delimiter, numbers
		} else if mostNumbers == 0 && len(row) > mostCells {
			delimiter, mostCells = rows.delimiter, len(row)
		}
	}
	return delimiter, mostNumbers > 0
}
