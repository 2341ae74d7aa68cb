package graphfile

import (
	"encoding/binary"
	"fmt"
	"math"

	"github.com/swell-go/swell/internal/graph"
)

// This file turns the body of a file to bytes and back, and gives it no meaning.

type contents struct {
	records []record
	outputs []output
}

// record is one call of an operation.
type record struct {
	op, dtype string
	args      []int // earlier records
	ints      []int
	payload   []byte
}

type output struct {
	name   string
	record int
}

func (c *contents) encode() []byte {
	b := binary.AppendVarint(nil, int64(len(c.records)))
	for _, r := range c.records {
		b = appendBytes(appendBytes(b, r.op), r.dtype)
		b = appendBytes(appendInts(appendInts(b, r.args), r.ints), r.payload)
	}
	b = binary.AppendVarint(b, int64(len(c.outputs)))
	for _, o := range c.outputs {
		b = binary.AppendVarint(appendBytes(b, o.name), int64(o.record))
	}
	return b
}

func appendBytes[S string | []byte](b []byte, s S) []byte {
	return append(binary.AppendVarint(b, int64(len(s))), s...)
}

// sentinels has the numbers that stand for Any and End, whatever the size of an int.
var sentinels = [...]struct {
	here  int
	saved int64
}{{graph.Any, math.MinInt64}, {graph.End, math.MaxInt64}}

func appendInts(b []byte, ints []int) []byte {
	b = binary.AppendVarint(b, int64(len(ints)))
	for _, n := range ints {
		saved := int64(n)
		for _, s := range sentinels {
			if n == s.here {
				saved = s.saved
			}
		}
		b = binary.AppendVarint(b, saved)
	}
	return b
}

func decode(body []byte) (*contents, error) {
	d, c := &decoder{rest: body}, &contents{}
	for n := d.count(); n > 0 && d.err == nil; n-- {
		c.records = append(c.records, record{string(d.bytes()), string(d.bytes()), d.ints(), d.ints(), d.bytes()})
	}
	for n := d.count(); n > 0 && d.err == nil; n-- {
		c.outputs = append(c.outputs, output{string(d.bytes()), d.int()})
	}
	switch {
	case len(d.rest) > 0:
		d.fail("there are bytes after its outputs")
	case len(c.outputs) == 0:
		d.fail("it has no output")
	}
	return c, d.err
}

// decoder gives zeros after its first error.
type decoder struct {
	rest []byte
	err  error
}

func (d *decoder) fail(problem string) {
	if d.rest = nil; d.err == nil {
		d.err = fmt.Errorf("%w: %s", ErrDamaged, problem)
	}
}

func (d *decoder) int() int {
	saved, size := binary.Varint(d.rest)
	if size <= 0 {
		d.fail("a number is missing or too long")
		return 0
	}
	d.rest = d.rest[size:]
	for _, s := range sentinels {
		if saved == s.saved {
			return s.here
		}
	}
	if saved <= graph.Any || saved >= graph.End {
		d.fail(fmt.Sprint(saved, " is too large for this machine"))
		return 0
	}
	return int(saved)
}

// count reads the length of a list, each of whose items takes at least a byte.
func (d *decoder) count() int {
	n := d.int()
	if n < 0 || n > len(d.rest) {
		d.fail("a list is longer than the file")
		return 0
	}
	return n
}

func (d *decoder) bytes() (b []byte) {
	n := d.count()
	b, d.rest = d.rest[:n], d.rest[n:]
	return b
}

func (d *decoder) ints() (ints []int) {
	for range d.count() {
		ints = append(ints, d.int())
	}
	return ints
}
