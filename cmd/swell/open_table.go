package main

import (
	"fmt"
	"slices"

	"github.com/swell-go/swell/cmd/swell/internal/table"
)

// chain is tables with the same variables, which follow each other.
type chain struct {
	sources   []*source
	variables []string
	names     []string       // of all the columns of the first
	places    map[string]int // of the variables among those
}

// openTable reads the header of a table, and adds it to its chain.
func (j *job) openTable(s *source) error {
	r, err := table.Open(s.peek(), j.wanted, j.dialect)
	if err != nil {
		return s.blame(err)
	}
	j.warnOfConstants(s.name, "column", r.Has)
	fresh := &chain{sources: []*source{s}, names: r.Names, places: map[string]int{}}
	for _, variable := range j.formula.Variables() {
		switch place, err := r.Find(variable); {
		case err != nil:
			return s.blame(err)
		case place >= 0 && !j.isArray(variable):
			fresh.variables, fresh.places[variable] = append(fresh.variables, variable), place
		case place >= 0 && r.Names[place] == variable:
			return fmt.Errorf("%q is both an array and a column of %s", variable, s.name)
		}
	}
	for _, c := range j.chains {
		sharesSome := slices.ContainsFunc(c.variables, func(v string) bool { _, ok := fresh.places[v]; return ok })
		switch {
		case !sharesSome && !slices.Equal(c.names, fresh.names):
		case !slices.Equal(c.variables, fresh.variables):
			return fmt.Errorf("%s has the variables %s, but %s has %s: tables must share all or none", c.sources[0].name, someOf(c.variables), s.name, someOf(fresh.variables))
		case j.keep && !slices.Equal(c.names, fresh.names):
			return fmt.Errorf("--keep needs %s and %s to have the same columns", c.sources[0].name, s.name)
		default:
			c.sources = append(c.sources, s)
			return nil
		}
	}
	j.chains = append(j.chains, fresh)
	return nil
}
