package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/swell-go/swell/cmd/swell/internal/npy"
	"github.com/swell-go/swell/cmd/swell/internal/table"
	"github.com/swell-go/swell/dtype"
)

// batch is some rows of the variables.
type batch[T dtype.Float] struct {
	rows   int
	values map[string][]T
	kept   []cells // for each chain, if they are kept
}

// cells is the text of rows of a table, ready to be written.
type cells struct {
	text []byte
	ends []int
}

func (c *cells) at(i int) []byte {
	if i == 0 {
		return c.text[:c.ends[0]]
	}
	return c.text[c.ends[i-1]:c.ends[i]]
}

// tables reads the chains of a job side by side.
type tables[T dtype.Float] struct {
	*job
	cursors []cursor
	rows    int
	keeps   bool
}

// cursor is a place in a chain.
type cursor struct {
	*chain
	next   int // source
	reader *table.Reader
	places []int // of the variables in the reader
}

func newTables[T dtype.Float](j *job, keeps bool) *tables[T] {
	t := &tables[T]{job: j, keeps: keeps}
	for _, c := range j.chains {
		t.cursors = append(t.cursors, cursor{chain: c})
	}
	return t
}

// advance goes to the next row of a chain, or returns io.EOF.
func (j *job) advance(c *cursor) (err error) {
	for {
		if c.reader != nil {
			if err := c.reader.Next(); !errors.Is(err, io.EOF) {
				return c.blame(err)
			}
			if c.reader.Guessed {
				j.notes = append(j.notes, c.sources[c.next-1].name+" is not UTF-8, and was read as Windows-1252; if that is wrong, give --encoding")
			}
		}
		if c.reader = nil; c.next == len(c.sources) {
			return io.EOF
		}
		c.next++
		if c.reader, err = table.Open(j.progress.watch(c.sources[c.next-1].read()), j.wanted, j.dialect); err != nil {
			return c.blame(err)
		}
		c.places = c.places[:0]
		for _, variable := range c.variables {
			place, err := c.reader.Find(variable)
			if err != nil || place < 0 || j.keep && !slices.Equal(c.reader.Names, c.names) {
				return c.blame(errors.New("it changed while it was read"))
			}
			c.places = append(c.places, place)
		}
	}
}

func (c *cursor) blame(err error) error { return c.sources[c.next-1].blame(err) }

// read adds up to so many rows to a batch, and returns how many there were.
func (t *tables[T]) read(b *batch[T], most int) (rows int, err error) {
	if t.keeps && b.kept == nil {
		b.kept = make([]cells, len(t.cursors))
	}
	for i := range t.cursors {
		n, err := t.readChain(i, b, most)
		if err != nil {
			return 0, err
		}
		if i > 0 && n != rows {
			return 0, fmt.Errorf("%s and %s stand side by side, but one of them ends after %d rows",
				t.chains[0].sources[0].name, t.chains[i].sources[0].name, t.rows+min(n, rows))
		}
		rows = n
	}
	t.rows += rows
	return rows, t.ctx.Err()
}

func (t *tables[T]) readChain(i int, b *batch[T], most int) (rows int, err error) {
	c, bits := &t.cursors[i], 8*dtype.Of[T]().Size()
	columns := make([][]T, len(c.variables))
	for v, variable := range c.variables {
		columns[v] = b.values[variable]
		defer func() { b.values[variable] = columns[v] }()
	}
	for ; rows < most; rows++ {
		if err := t.advance(c); errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return 0, err
		}
		for v, place := range c.places {
			value, err := c.reader.Number(place, bits)
			if err != nil {
				return 0, c.blame(err)
			}
			columns[v] = append(columns[v], T(value))
		}
		for place := 0; t.keeps && place < len(c.names); place++ {
			kept := &b.kept[i]
			kept.text = c.reader.AppendCell(kept.text, place)
			kept.ends = append(kept.ends, len(kept.text))
		}
	}
	return rows, nil
}

// readArray puts some rows of an array in a batch.
func readArray[T dtype.Float](j *job, a array, b *batch[T], first, rows int) error {
	length := rows * a.RowSize()
	b.values[a.variable] = slices.Grow(b.values[a.variable][:0], length)[:length]
	j.progress.add(int64(float64(a.size) * float64(rows) / float64(max(a.Rows(), 1))))
	return a.blame(npy.Read(a.File, first, b.values[a.variable]))
}

// load reads some arrays whole, and perhaps the tables too.
func load[T dtype.Float](j *job, all *batch[T], arrays []array, withTables bool) error {
	fits := func(more float64) error {
		bytes := more * float64(dtype.Of[T]().Size())
		for _, values := range all.values {
			bytes += float64(len(values)) * float64(dtype.Of[T]().Size())
		}
		for _, kept := range all.kept {
			bytes += float64(len(kept.text)) + 8*float64(len(kept.ends))
		}
		if bytes > float64(j.maxMemory)*1e6 {
			return fmt.Errorf("the input that must be loaded whole is more than --max-memory, %d MB", j.maxMemory)
		}
		return j.ctx.Err()
	}
	for _, a := range arrays {
		if err := fits(float64(a.Rows()) * float64(a.RowSize())); err != nil {
			return err
		}
		if err := readArray(j, a, all, 0, a.Rows()); err != nil {
			return err
		}
	}
	for t := newTables[T](j, j.keep); withTables; {
		n, err := t.read(all, tableRows)
		if err := cmp.Or(err, fits(0)); err != nil {
			return err
		}
		all.rows, withTables = t.rows, n > 0
	}
	return nil
}
