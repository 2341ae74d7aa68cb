package main

import (
	"archive/zip"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/swell-go/swell/cmd/swell/internal/npy"
	"github.com/swell-go/swell/expr"
)

var errKeptText = errors.New("--keep passes a table's cells through as text, so it needs CSV output")

// npyWriter writes one result.
type npyWriter struct {
	file *os.File
	column
	buffer []byte
}

func (w *npyWriter) start(l layout) error {
	if len(l.kept) > 0 {
		return errKeptText
	}
	if len(l.columns) != 1 {
		return fmt.Errorf("a .npy file holds one result, and there are %d: write to a .npz file, or hide the others with names that start with _", len(l.columns))
	}
	w.column = l.columns[0]
	_, err := w.file.Write(w.header(0))
	return err
}

func (w *npyWriter) header(rows int) []byte {
	shape := slices.Clone(w.shape)
	if len(shape) > 0 && shape[0] == expr.Any {
		shape[0] = rows
	}
	return npy.Header(w.dtype, shape)
}

func (w *npyWriter) write(b block) (err error) {
	if v := b.values[0]; v.narrow != nil {
		w.buffer, err = npy.Write(w.file, w.dtype, v.narrow, w.buffer)
	} else {
		w.buffer, err = npy.Write(w.file, w.dtype, v.wide, w.buffer)
	}
	return err
}

func (w *npyWriter) finish(rows int) error {
	_, err := w.file.WriteAt(w.header(rows), 0)
	return err
}

// npzWriter writes each result to a temporary .npy file, since a zip file takes its members
// one after another.
type npzWriter struct {
	job     *job
	file    *os.File
	dir     string
	members []*npyWriter
}

func (w *npzWriter) start(l layout) error {
	for i := range l.columns {
		scratch, err := w.job.files.NewScratch(w.dir)
		if err != nil {
			return err
		}
		w.job.closers, w.members = append(w.job.closers, scratch), append(w.members, &npyWriter{file: scratch.File})
		if err := w.members[i].start(layout{columns: l.columns[i : i+1], kept: l.kept}); err != nil {
			return err
		}
	}
	return nil
}

func (w *npzWriter) write(b block) error {
	for i, member := range w.members {
		if b.values[i] == nil {
			continue
		}
		if err := member.write(block{values: b.values[i : i+1]}); err != nil {
			return err
		}
	}
	return nil
}

func (w *npzWriter) finish(rows int) error {
	archive := zip.NewWriter(w.file)
	for _, member := range w.members {
		if err := member.finish(rows); err != nil {
			return err
		}
		if _, err := member.file.Seek(0, io.SeekStart); err != nil {
			return err
		}
		entry, err := archive.CreateHeader(&zip.FileHeader{Name: member.name + ".npy", Method: zip.Store})
		if err != nil {
			return err
		}
		if _, err := io.Copy(entry, member.file); err != nil {
			return err
		}
	}
	return archive.Close()
}
