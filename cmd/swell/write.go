package main

import (
	"os"
	"path/filepath"

	"github.com/swell-go/swell/dtype"
)

// writer is a format for results.
type writer interface {
	// start fails if the format cannot hold the results. It comes before any rows are read.
	start(layout) error
	write(block) error
	// finish is told how many rows were streamed.
	finish(rows int) error
}

// layout is what is to be written.
type layout struct {
	columns []column
	kept    []*chain
	rows    int // of those, or expr.Any
}

// column describes a result. Its first size is expr.Any if it comes batch by batch.
type column struct {
	name  string
	dtype dtype.DType
	shape []int
}

// block is a batch of the results that come so, or else all of the others.
type block struct {
	values []*values // by column; nil for those of the other kind
	kept   []cells
	rows   int // of a batch
}

// values has the elements of a result, in narrow if they are float32.
type values struct {
	narrow []float32
	wide   []float64
}

func (j *job) newWriter(format string, f *os.File) writer {
	switch format {
	case ".npy":
		return &npyWriter{file: f}
	case ".npz":
		return &npzWriter{job: j, file: f, dir: filepath.Dir(f.Name())}
	}
	return &csvWriter{w: f}
}
