package table

import (
	"fmt"
	"strings"
	"unicode"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"
)

// This file matches the names of variables with those of columns.

// namesOf returns the cells of a header as names.
func namesOf(cells [][]byte) []string {
	list := make([]string, len(cells))
	for i, cell := range cells {
		list[i] = strings.TrimFunc(text(cell), func(r rune) bool { return unicode.IsSpace(r) || unicode.Is(unicode.Cf, r) })
	}
	return list
}

// key is a name without its letter case, and with one space between its words.
func key(name string) string {
	if classify(name)&nonASCII == 0 {
		name = strings.ToLower(name)
	} else {
		name = cases.Fold().String(norm.NFKC.String(name))
	}
	parts := strings.FieldsFunc(name, func(r rune) bool { return unicode.IsSpace(r) || r == '_' || unicode.Is(unicode.Cf, r) })
	return strings.Join(parts, " ")
}

// index finds the places of a name in a list, in constant time.
type index struct{ exact, loose map[string][]int }

func newIndex(names []string) index {
	x := index{map[string][]int{}, map[string][]int{}}
	for i, name := range names {
		x.exact[name] = append(x.exact[name], i)
		if k := key(name); k != "" {
			x.loose[k] = append(x.loose[k], i)
		}
	}
	return x
}

// lookUp returns the places of a name, or if it has none those of the names with its key.
func (x index) lookUp(name string) []int {
	if places, ok := x.exact[name]; ok {
		return places
	}
	return x.loose[key(name)]
}

// countIn returns how many names of the index have a match in a list.
func (x index) countIn(names []string) (count int) {
	seen := map[int]bool{}
	for _, name := range names {
		places, ok := x.loose[key(name)]
		if !ok {
			places = x.exact[name]
		}
		if len(places) > 0 && !seen[places[0]] {
			seen[places[0]], count = true, count+len(places)
		}
	}
	return count
}

// Has reports whether some column matches a name.
func (r *Reader) Has(name string) bool { return len(r.index.lookUp(name)) > 0 }

// Find returns the column that has a name, or -1. Where none has it exactly, letter case
// does not count, and a space is the same as an underscore.
func (r *Reader) Find(name string) (int, error) {
	switch places := r.index.lookUp(name); len(places) {
	case 0:
		return -1, nil
	case 1:
		return places[0], nil
	default:
		return -1, fmt.Errorf("in %s, columns %d and %d could both be %q: rename one", r.header, places[0]+1, places[1]+1, name)
	}
}
