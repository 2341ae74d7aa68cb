package main

import (
	"context"
	"io"
	"slices"

	"github.com/swell-go/swell/cmd/swell/internal/table"
	"github.com/swell-go/swell/cmd/swell/internal/whole"
	"github.com/swell-go/swell/expr/formula"
)

// job is a formula and its open files.
type job struct {
	options
	console
	ctx      context.Context
	files    *whole.Files
	progress progress
	closers  []io.Closer
	warnings []string // beside those of the sources

	formula    *formula.Formula
	isVariable map[string]bool // of the formula
	constants  []string        // that the formula uses by their bare names
	dialect    table.Dialect
	wanted     []string // the variables that are no array
	arrays     []array
	arrayNames map[string]bool
	archives   []archive
	chains     []*chain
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
		return explainArguments(text, files, inFormula(err))
	}
	j.isVariable, j.arrayNames = map[string]bool{}, map[string]bool{}
	for _, variable := range j.formula.Variables() {
		j.isVariable[variable] = true
	}
	j.constants = j.findConstants()
	if err := j.openFiles(files); err != nil {
		return explainArguments(text, files, err)
	}
	return nil
}

// isFloat32 reports whether that is the type to compute in.
func (j *job) isFloat32() bool {
	if j.dtype != "" {
		return j.dtype == "float32"
	}
	return len(j.chains) == 0 && len(j.arrays) > 0 && !slices.ContainsFunc(j.arrays, func(a array) bool { return !a.IsFloat32() })
}

// printWarnings comes at the end, whether the job failed or not, since a guess may be the cause.
func (j *job) printWarnings() {
	all := j.warnings
	for _, c := range j.chains {
		for _, s := range c.sources {
			for _, warning := range s.warnings {
				all = append(all, s.name+": "+warning)
			}
		}
	}
	for _, warning := range all {
		j.note("warning: " + warning)
	}
}
