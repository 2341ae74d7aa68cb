package main

import (
	"bytes"
	"fmt"
	"io"
	"os"
)

// source is the bytes of a file or a pipe.
type source struct {
	name string
	file io.ReaderAt // if it can be read anywhere, and then size is known
	size int64

	pipe io.Reader
	seen bytes.Buffer // the start of the pipe, which was read for the format and the header

	compression *compression // or nil
	warnings    []string     // from the latest pass over it
}

func (j *job) openSource(path string) (*source, error) {
	if path == "-" {
		// A terminal gives its end only once, and a MultiReader remembers it.
		return &source{name: "standard input", pipe: io.MultiReader(j.in)}, nil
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
	return &source{name: path, pipe: io.MultiReader(f)}, nil
}

// peek returns the content from its start, and leaves that to be read again.
func (s *source) peek() io.Reader {
	if s.file == nil {
		return s.decompress(io.MultiReader(bytes.NewReader(s.seen.Bytes()), io.TeeReader(s.pipe, &s.seen)))
	}
	return s.decompress(s.raw())
}

// read returns the content, and counts it in a progress bar. For a pipe it works once.
func (s *source) read(p *progress) io.Reader { return s.decompress(p.watch(s.raw())) }

// raw returns the bytes as they are stored.
func (s *source) raw() io.Reader {
	if s.file == nil {
		return io.MultiReader(&s.seen, s.pipe)
	}
	return io.NewSectionReader(s.file, 0, s.size)
}

// makeRepeatable copies a pipe to a temporary file.
func (j *job) makeRepeatable(s *source) error {
	if s.file != nil {
		return nil
	}
	return j.spool(s, j.progress.watch(s.raw()))
}

// makeSeekable copies the content to a temporary file, if it is compressed or in a pipe.
func (j *job) makeSeekable(s *source) error {
	if s.file != nil && s.compression == nil {
		return nil
	}
	content := s.read(&j.progress)
	s.compression = nil
	return j.spool(s, content)
}

// spool copies what r gives to a temporary file, which becomes that of the source.
func (j *job) spool(s *source, r io.Reader) error {
	scratch, err := j.files.NewScratch("")
	if err == nil {
		j.closers = append(j.closers, scratch)
		s.size, err = io.Copy(scratch, r)
	}
	if s.file = scratch.File; err != nil {
		return fmt.Errorf("copying %s to a temporary file: %w", s.name, err)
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
