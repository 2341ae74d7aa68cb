package main

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"os"

	"github.com/swell-go/swell/cmd/swell/internal/whole"
)

// source is the bytes of a file or a pipe.
type source struct {
	name string
	file *os.File // if it can be read anywhere, and then size is known
	size int64

	pipe io.Reader
	seen bytes.Buffer // the start of the pipe, which was read for the header
}

func (j *job) openSource(path string) (*source, error) {
	if path == "-" {
		return &source{name: "standard input", pipe: interruptible(j.ctx, j.in)}, nil
	}
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	j.closers = append(j.closers, f)
	switch info, err := f.Stat(); {
	case err != nil:
		return nil, err
	case info.IsDir():
		return nil, fmt.Errorf("%s is a directory", path)
	case info.Mode().IsRegular():
		return &source{name: path, file: f, size: info.Size()}, nil
	}
	return &source{name: path, pipe: interruptible(j.ctx, f)}, nil
}

// interruptible returns a reader that stops waiting for r when ctx is done.
func interruptible(ctx context.Context, r io.Reader) io.Reader {
	reader, writer := io.Pipe()
	context.AfterFunc(ctx, func() { writer.CloseWithError(ctx.Err()) })
	go func() {
		_, err := io.Copy(writer, r)
		writer.CloseWithError(err)
	}()
	return reader
}

// peek returns a reader whose bytes the next call of read has again.
func (s *source) peek() io.Reader {
	if s.file == nil {
		return io.TeeReader(s.pipe, &s.seen)
	}
	return s.read()
}

// read returns all the bytes. For a pipe it works once.
func (s *source) read() io.Reader {
	if s.file == nil {
		return io.MultiReader(&s.seen, s.pipe)
	}
	return io.NewSectionReader(s.file, 0, s.size)
}

// store copies a pipe to a temporary file.
func (j *job) store(s *source) error {
	if s.file != nil {
		return nil
	}
	scratch, err := whole.NewScratch("")
	if err == nil {
		j.closers = append(j.closers, scratch)
		s.size, err = io.Copy(scratch, j.progress.watch(s.read()))
	}
	if s.file = scratch.File; err != nil {
		return fmt.Errorf("keeping %s to read it again: %w", s.name, err)
	}
	return nil
}

// blame puts the name of the source before an error.
func (s *source) blame(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%s: %w", s.name, err)
}
