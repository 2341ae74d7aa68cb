//go:build !(unix && (amd64 || arm64)) && !(windows && amd64)

package execmem

import "errors"

func mapCode([]byte) ([]byte, error) { return nil, errors.ErrUnsupported }

func unmapCode([]byte) {}

func isShortage(error) bool { return false }
