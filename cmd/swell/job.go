package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/swell-go/swell/cmd/swell/internal/npy"
	"github.com/swell-go/swell/cmd/swell/internal/table"
	"github.com/swell-go/swell/expr/formula"
)

// job is a formula and its open files.
type job struct {
	options
	console
	ctx      context.Context
	progress progress
	closers  []io.Closer
	notes    []string // for the user, at the end

	formula *formula.Formula
	dialect table.Dialect
	wanted  []string // the variables that are no array
	arrays  []array
	chains  []*chain
}

type array struct {
	variable string
	*source
	*npy.File
}

// chain is tables with the same variables, which follow each other.
type chain struct {
	sources   []*source
	variables []string
	names     []string       // of all the columns of the first
	places    map[string]int // of the variables among those
}

func (j *job) close() {
	for _, c := range j.closers {
		_ = c.Close() // they were only read
	}
	j.closers = nil
}

// open parses the formula, and reads the header of each file.
func (j *job) open(text string, files []string) (err error) {
	if j.dialect, err = j.options.dialect(); err != nil {
		return err
	}
	if j.formula, err = formula.Parse(text); err != nil {
		return inFormula(err)
	}
	var tables []string
	for _, file := range files {
		if strings.EqualFold(filepath.Ext(file), ".npy") {
			err = j.openArray(file)
		} else if tables = append(tables, file); file == "-" && slices.Index(tables, file) < len(tables)-1 {
			err = errors.New("standard input can be only one of the files")
		}
		if err != nil {
			return err
		}
	}
	j.wanted = slices.DeleteFunc(j.formula.Variables(), j.isArray)
	for _, path := range tables {
		if err := j.openTable(path); err != nil {
			return err
		}
	}
	return nil
}

func inFormula(err error) error { return fmt.Errorf("in the formula, %w", err) }

func (j *job) isArray(variable string) bool {
	return slices.ContainsFunc(j.arrays, func(a array) bool { return a.variable == variable })
}

// openArray takes name=file.npy, or file.npy for an array that is named after its file.
func (j *job) openArray(argument string) (err error) {
	variable, path, isNamed := strings.Cut(argument, "=")
	if !isNamed || strings.ContainsAny(variable, `/\`) {
		variable, path = strings.TrimSuffix(filepath.Base(argument), filepath.Ext(argument)), argument
	}
	if j.isArray(variable) {
		return fmt.Errorf("two arrays are named %q", variable)
	}
	a := array{variable: variable}
	if a.source, err = j.openSource(path); err != nil {
		return err
	}
	if err := j.store(a.source); err != nil {
		return err
	}
	a.File, err = npy.Open(a.file, a.size)
	j.arrays = append(j.arrays, a)
	return a.blame(err)
}

func (j *job) openTable(path string) error {
	s, err := j.openSource(path)
	if err != nil {
		return err
	}
	r, err := table.Open(s.peek(), j.wanted, j.dialect)
	if err != nil {
		return s.blame(err)
	}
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
		shared := slices.IndexFunc(c.variables, func(v string) bool { return slices.Contains(fresh.variables, v) })
		switch {
		case shared < 0 && !slices.Equal(c.names, fresh.names):
		case !slices.Equal(c.variables, fresh.variables):
			return fmt.Errorf("%s has the variables %q, but %s has %q: tables must share all or none", c.sources[0].name, c.variables, s.name, fresh.variables)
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

// isFloat32 reports whether that is the type to compute in.
func (j *job) isFloat32() bool {
	if j.dtype != "" {
		return j.dtype == "float32"
	}
	return len(j.chains) == 0 && len(j.arrays) > 0 && !slices.ContainsFunc(j.arrays, func(a array) bool { return !a.IsFloat32() })
}
