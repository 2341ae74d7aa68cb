package graphfile

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"math"
)

// This file has what surrounds the body of a file.

const (
	magic   = "\x89Swell\r\n" // which a transfer as text would alter
	version = 1

	versionAt, lengthAt, headerSize = len(magic), len(magic) + 4, len(magic) + 12
)

var order = binary.LittleEndian

func checksum(header, body []byte) []byte {
	return order.AppendUint32(nil, crc32.Update(crc32.ChecksumIEEE(header), crc32.IEEETable, body))
}

func writeFrame(w io.Writer, body []byte) error {
	header := order.AppendUint64(order.AppendUint32([]byte(magic), version), uint64(len(body)))
	for _, part := range [][]byte{header, body, checksum(header, body)} {
		if _, err := w.Write(part); err != nil {
			return fmt.Errorf("saving a graph: %w", err)
		}
	}
	return nil
}

func readFrame(r io.Reader) (body []byte, err error) {
	header, err := readPart(r, uint64(headerSize))
	if start := header[:min(len(header), len(magic))]; !bytes.HasPrefix([]byte(magic), start) {
		return nil, fmt.Errorf("%w: it does not start as one", ErrDamaged)
	}
	if err != nil {
		return nil, err
	}
	switch v := order.Uint32(header[versionAt:]); {
	case v == 0:
		return nil, fmt.Errorf("%w: there is no version 0", ErrDamaged)
	case v > version:
		return nil, fmt.Errorf("%w: it has version %d, and this one reads up to %d", ErrTooNew, v, version)
	}
	if body, err = readPart(r, order.Uint64(header[lengthAt:])); err != nil {
		return nil, err
	}
	sum, err := readPart(r, crc32.Size)
	if err == nil && !bytes.Equal(sum, checksum(header, body)) {
		err = fmt.Errorf("%w: its checksum does not match", ErrDamaged)
	}
	return body, err
}

// readPart takes memory only as the bytes arrive, since a damaged length may be anything.
func readPart(r io.Reader, length uint64) ([]byte, error) {
	var part bytes.Buffer
	_, err := io.CopyN(&part, r, int64(min(length, math.MaxInt64)))
	if errors.Is(err, io.EOF) {
		err = fmt.Errorf("%w: it is cut short", ErrDamaged)
	} else if err != nil {
		err = fmt.Errorf("loading a graph: %w", err)
	}
	return part.Bytes(), err
}
