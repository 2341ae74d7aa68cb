package main

import (
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/swell-go/swell/cmd/swell/internal/npy"
	"github.com/swell-go/swell/cmd/swell/internal/table"
	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/internal/sysmem"
)

// batch is some rows of the variables.
type batch[T dtype.Float] struct {
	rows   int
	values map[string][]T
	kept   []cells // for each chain, if they are kept
}

func newBatch[T dtype.Float]() *batch[T] { return &batch[T]{values: map[string][]T{}} }

func (b *batch[T]) bytes() float64 {
	total := 0
	for _, values := range b.values {
		total += len(values) * dtype.Of[T]().Size()
	}
	for _, kept := range b.kept {
		total += len(kept.text) + 8*len(kept.ends)
	}
	return float64(total)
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
	next     int // source
	reader   *table.Reader
	places   []int // of the variables in the reader
	textSize int   // of the cells that the last batch kept
}

func newTables[T dtype.Float](j *job, keeps bool) *tables[T] {
	t := &tables[T]{job: j, keeps: keeps}
	for _, c := range j.chains {
		t.cursors = append(t.cursors, cursor{chain: c})
	}
	return t
}

// close saves the warnings of the tables that a failure has left half read.
func (t *tables[T]) close() {
	for i := range t.cursors {
		t.cursors[i].leave(false)
	}
}

// leave ends the reading of a table, and saves its warnings.
func (c *cursor) leave(isFollowed bool) {
	if c.reader != nil {
		c.sources[c.next-1].warnings, c.reader = c.reader.Warnings(isFollowed), nil
	}
}

// advance goes to the next row of a chain, or returns io.EOF.
func (j *job) advance(c *cursor) (err error) {
	for {
		if c.reader != nil {
			if err := c.reader.Next(); !errors.Is(err, io.EOF) {
				return c.blame(err)
			}
		}
		if c.leave(c.next < len(c.sources)); c.next == len(c.sources) {
			return io.EOF
		}
		c.next++
		if c.reader, err = table.Open(c.sources[c.next-1].read(&j.progress), j.wanted, j.dialect); err != nil {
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

// read refills a batch with up to so many rows, and returns how many there were.
func (t *tables[T]) read(b *batch[T], most int) (rows int, err error) {
	if t.keeps {
		b.kept = make([]cells, len(t.cursors)) // the writer may still have the last ones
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
		rows, most = n, max(n, 1) // the first sets the pace, and after its end no other may have a row
	}
	t.rows += rows
	return rows, t.ctx.Err()
}

func (t *tables[T]) readChain(i int, b *batch[T], most int) (rows int, err error) {
	c, bits := &t.cursors[i], 8*dtype.Of[T]().Size()
	columns := make([][]T, len(c.variables))
	for v, variable := range c.variables {
		columns[v] = slices.Grow(b.values[variable][:0], most)[:most]
	}
	var kept cells
	if t.keeps {
		kept = cells{make([]byte, 0, c.textSize+c.textSize/16), make([]int, 0, most*len(c.names))}
	}
	for ; rows < most && (i > 0 || len(kept.text) < mostText); rows++ {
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
			columns[v][rows] = T(value)
		}
		for place := 0; t.keeps && place < len(c.names); place++ {
			kept.text = c.reader.AppendCell(kept.text, place)
			kept.ends = append(kept.ends, len(kept.text))
		}
	}
	for v, variable := range c.variables {
		b.values[variable] = columns[v][:rows]
	}
	if t.keeps {
		b.kept[i], c.textSize = kept, len(kept.text)
	}
	return rows, nil
}

// readArray puts some rows of an array in a batch.
func readArray[T dtype.Float](j *job, a array, b *batch[T], first, rows int) error {
	length := rows * a.RowSize()
	if length > cap(b.values[a.variable]) {
		// The reader has a buffer too, of at least one row as the file has it.
		if err := sysmem.Check(float64(length)*float64(dtype.Of[T]().Size()) + float64(a.size)/float64(a.Rows())); err != nil {
			return err
		}
	}
	b.values[a.variable] = slices.Grow(b.values[a.variable][:0], length)[:length]
	j.progress.add(int64(float64(a.size) * float64(rows) / float64(max(a.Rows(), 1))))
	return a.blame(npy.Read(a.File, first, b.values[a.variable]))
}
