package main

import (
	"bufio"
	"errors"
	"fmt"
	"io"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"

	"github.com/swell-go/swell/internal/sysmem"
)

// compression is a way in which any input may be packed.
type compression struct {
	name  string
	magic []string // what such a file may start with
	open  func(io.Reader) (io.Reader, error)
}

var compressions = []compression{
	{"gzip", []string{"\x1f\x8b"}, func(r io.Reader) (io.Reader, error) { return gzip.NewReader(r) }},
	{"zstd", []string{"\x28\xb5\x2f\xfd", "\x50\x2a\x4d\x18"}, openZstd}, // pzstd starts with the second
}

func openZstd(r io.Reader) (io.Reader, error) {
	buffered := bufio.NewReader(r)
	start, _ := buffered.Peek(zstd.HeaderMaxSize) // the decoder reports what is wrong with it
	if frame := (zstd.Header{}); frame.Decode(start) == nil {
		if err := sysmem.Check(2 * float64(frame.WindowSize)); err != nil {
			return nil, err
		}
	}
	// This decoder has no goroutines, and so needs no closing. The window is that of zstd --long=31.
	return zstd.NewReader(buffered, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(1<<31))
}

// decompress returns the content of the source, given its raw bytes.
func (s *source) decompress(raw io.Reader) io.Reader {
	if s.compression == nil {
		return raw
	}
	return &decompressor{compression: s.compression, raw: raw}
}

// decompressor opens its stream at the first Read, and puts errors in plain words.
type decompressor struct {
	*compression
	raw, content io.Reader
}

func (d *decompressor) Read(b []byte) (n int, err error) {
	if d.content == nil {
		content, err := d.open(d.raw)
		if err != nil {
			return 0, d.explain(err)
		}
		d.content = content
	}
	n, err = d.content.Read(b)
	if err == nil || errors.Is(err, io.EOF) {
		return n, err
	}
	return n, d.explain(err)
}

func (d *decompressor) explain(err error) error {
	if errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, io.EOF) {
		return fmt.Errorf("its %s data is cut short", d.name)
	}
	return fmt.Errorf("reading its %s data: %w", d.name, err)
}
