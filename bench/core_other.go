//go:build !linux

package main

import "errors"

func shareCore([]*child) error { return errors.ErrUnsupported }
