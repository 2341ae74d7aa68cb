package main

import (
	"errors"
	"fmt"
	"slices"

	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/internal/sysmem"
)

// This file reads input whole, for what cannot be streamed.

var errOverMaxMemory = errors.New("the input that must be loaded whole is more than --max-memory")

// loader fills one batch, and counts its memory.
type loader[T dtype.Float] struct {
	*job
	all   *batch[T]
	bytes float64
}

// load reads some arrays whole, and perhaps the tables too.
func load[T dtype.Float](j *job, arrays []array, withTables bool) (*batch[T], error) {
	l := loader[T]{job: j, all: newBatch[T]()}
	for _, a := range arrays {
		if err := l.count(float64(a.Rows()) * float64(a.RowSize()) * float64(dtype.Of[T]().Size())); err != nil {
			return nil, err
		}
		if err := readArray(j, a, l.all, 0, a.Rows()); err != nil {
			return nil, err
		}
	}
	if withTables {
		return l.all, l.loadTables()
	}
	return l.all, nil
}

func (l *loader[T]) count(bytes float64) error {
	if l.bytes += bytes; l.bytes > float64(l.maxMemory)*1e6 {
		return fmt.Errorf("%w, %d MB", errOverMaxMemory, l.maxMemory)
	}
	return l.ctx.Err()
}

// loadTables reads batches and joins them at the end. Growing one slice would leave several
// times its size in garbage, whose address space Go does not give back.
func (l *loader[T]) loadTables() error {
	t := newTables[T](l.job, l.keep)
	defer t.close()
	var parts []*batch[T]
	for before := l.bytes; ; {
		part := newBatch[T]()
		rows, err := t.read(part, l.tableBatchRows())
		if parts = append(parts, part); err != nil {
			return err
		}
		if err := l.count(part.bytes()); err != nil {
			return err
		}
		if err := sysmem.Check(l.bytes - before); err != nil { // for joining them
			return err
		}
		if rows == 0 {
			break
		}
	}
	l.all.rows = t.rows
	for variable := range parts[0].values {
		l.all.values[variable] = join(parts, func(part *batch[T]) []T { return part.values[variable] })
	}
	for i := range parts[0].kept {
		offset := 0
		for _, part := range parts {
			kept := part.kept[i]
			for k := range kept.ends {
				kept.ends[k] += offset
			}
			offset += len(kept.text)
		}
		l.all.kept = append(l.all.kept, cells{
			text: join(parts, func(part *batch[T]) []byte { return part.kept[i].text }),
			ends: join(parts, func(part *batch[T]) []int { return part.kept[i].ends }),
		})
	}
	return nil
}

// join concatenates one slice of each part.
func join[P, E any](parts []P, slice func(P) []E) []E {
	pieces := make([][]E, len(parts))
	for i, part := range parts {
		pieces[i] = slice(part)
	}
	return slices.Concat(pieces...)
}
