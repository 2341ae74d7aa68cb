package main

import (
	"errors"
	"fmt"
	"os"

	"github.com/swell-go/swell/bench/internal/wire"
)

// An arena is the memory that we and every peer compute on, so that all have the
// same pages and the same alignment.
type arena struct {
	file   *os.File
	memory wire.Memory
}

// newArena returns an arena that can hold any one of the rows.
func newArena(rows []row) (*arena, error) {
	size := 0
	for _, r := range rows {
		size = max(size, r.bytes)
	}
	file, err := anonymousFile()
	if err != nil {
		return nil, fmt.Errorf("creating the shared memory: %w", err)
	}
	a := &arena{file: file}
	if err = file.Truncate(int64(size)); err == nil {
		a.memory, err = wire.Map(file)
	}
	if err != nil {
		return nil, errors.Join(err, file.Close())
	}
	return a, nil
}

func (a *arena) close() error { return errors.Join(a.memory.Unmap(), a.file.Close()) }
