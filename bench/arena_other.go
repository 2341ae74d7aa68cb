//go:build !linux

package main

import (
	"errors"
	"os"
)

func anonymousFile() (*os.File, error) {
	file, err := os.CreateTemp("", "swell-bench")
	if err != nil {
		return nil, err
	}
	if err := os.Remove(file.Name()); err != nil {
		return nil, errors.Join(err, file.Close())
	}
	return file, nil
}
