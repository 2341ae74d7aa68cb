package main

import (
	"errors"
	"fmt"
	"io"
	"strconv"

	"github.com/swell-go/swell/cmd/swell/internal/table"
	"github.com/swell-go/swell/expr"
)

// csvWriter gives each result a column, or one for each element of its rows. A scalar is
// repeated on every row.
type csvWriter struct {
	w      io.Writer
	fields []field
	rows   int // that all the results have, or expr.Any
	buffer []byte
}

// field says where a column of the file comes from.
type field struct {
	name           string
	isKept         bool
	from           int // the chain, or the result
	stride, offset int // of its elements, by row
}

const maxFields = 1 << 20

func (c *csvWriter) start(l layout) error {
	if err := c.findRows(l); err != nil {
		return err
	}
	places := c.addKept(l.kept)
	for i, column := range l.columns {
		fields, err := fieldsOf(i, column)
		if err != nil {
			return err
		}
		// A result takes the place of the column that it was assigned to.
		if place, ok := places[column.name]; ok && c.fields[place].isKept && len(column.shape) < 2 {
			fields[0].name = c.fields[place].name
			c.fields[place] = fields[0]
		} else {
			c.fields = append(c.fields, fields...)
		}
	}
	if len(c.fields) == 0 {
		return errors.New("the results have no columns")
	}
	for _, f := range c.fields {
		c.buffer = append(table.AppendText(c.buffer, f.name), ',')
	}
	c.buffer[len(c.buffer)-1] = '\n'
	return nil
}

// addKept adds a field for each kept column. It returns the first field for each name that one
// has, in its table or in the formula.
func (c *csvWriter) addKept(chains []*chain) map[string]int {
	places := map[string]int{}
	claim := func(name string, place int) {
		if earlier, ok := places[name]; !ok || place < earlier {
			places[name] = place
		}
	}
	for i, kept := range chains {
		for variable, place := range kept.places {
			claim(variable, len(c.fields)+place)
		}
		for place, name := range kept.names {
			claim(name, len(c.fields))
			c.fields = append(c.fields, field{name, true, i, len(kept.names), place})
		}
	}
	return places
}

func (c *csvWriter) findRows(l layout) error {
	setter := ""
	if c.rows = 1; len(l.kept) > 0 {
		c.rows, setter = l.rows, "the table"
	}
	for _, column := range l.columns {
		switch {
		case len(column.shape) == 0:
		case setter == "":
			c.rows, setter = column.shape[0], column.name
		case column.shape[0] != c.rows:
			return fmt.Errorf("%s and %s do not have the same rows, so they do not fit in one table: write to a .npz file, or hide one with a name that starts with _", setter, column.name)
		}
	}
	return nil
}

// fieldsOf returns the columns of result i, under names such as y[0] or y[0][1].
func fieldsOf(i int, c column) ([]field, error) {
	if len(c.shape) == 0 {
		return []field{{name: c.name, from: i}}, nil
	}
	names := []string{c.name}
	for _, size := range c.shape[1:] {
		if size > maxFields/max(len(names), 1) {
			return nil, fmt.Errorf("%s has more than %d columns: write to a .npy file", c.name, maxFields)
		}
		var longer []string
		for _, name := range names {
			for index := range size {
				longer = append(longer, name+"["+strconv.Itoa(index)+"]")
			}
		}
		names = longer
	}
	fields := make([]field, len(names))
	for offset, name := range names {
		fields[offset] = field{name, false, i, len(names), offset}
	}
	return fields, nil
}

func (c *csvWriter) write(b block) error {
	if c.rows != expr.Any {
		b.rows = c.rows
	}
	for row := range b.rows {
		line := c.buffer
		for i := range c.fields {
			f := &c.fields[i]
			switch at := row*f.stride + f.offset; {
			case f.isKept:
				line = append(line, b.kept[f.from].at(at)...)
			case b.values[f.from].narrow != nil:
				line = table.AppendNumber(line, float64(b.values[f.from].narrow[at]), 32)
			default:
				line = table.AppendNumber(line, b.values[f.from].wide[at], 64)
			}
			line = append(line, ',')
		}
		line[len(line)-1] = '\n'
		if c.buffer = line; len(line) >= 1<<16 {
			if err := c.flush(); err != nil {
				return err
			}
		}
	}
	return nil
}

func (c *csvWriter) flush() error {
	_, err := c.w.Write(c.buffer)
	c.buffer = c.buffer[:0]
	return err
}

func (c *csvWriter) finish(int) error { return c.flush() }
