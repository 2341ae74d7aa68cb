package main

import (
	"os"

	"github.com/swell-go/swell/bench/internal/wire"
)

// A row is a workload at one size, placed in the shared memory.
type row struct {
	layout
	size  int
	elem  element
	job   wire.Job
	bytes int // of shared memory that it needs
}

// at lays the arrays out one after another, each on a page boundary as a large Go slice is.
func (w workload) at(size int) row {
	r := row{layout: w.layout(size), size: size, elem: w.elem}
	page := os.Getpagesize()
	place := func(s shape) wire.Region {
		region := wire.Region{Offset: r.bytes, Shape: s}
		r.bytes += (region.Len()*w.elem.width() + page - 1) / page * page
		return region
	}
	r.job = wire.Job{Name: w.name, Width: w.elem.width(), Out: place(r.out)}
	for _, s := range r.in {
		r.job.In = append(r.job.In, place(s))
	}
	return r
}
