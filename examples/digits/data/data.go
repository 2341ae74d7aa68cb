// Package data has 1,797 handwritten digits, split for training and for testing.
package data

import (
	_ "embed"
	"encoding/csv"
	"strconv"
	"strings"
)

// The data is by E. Alpaydin and C. Kaynak: see README.md, which must stay beside it.
//
//go:embed digits.csv
var table string

// The sizes of the data.
const (
	Pixels    = 64
	Digits    = 10
	TrainRows = 1000
)

// Set has row-major matrices.
type Set struct {
	Train, Test []float32 // a row of pixels for each picture
	OneHot      []float32 // for each training picture, a 1 in the column of its digit
	Answers     []int     // the digit of each test picture
}

// Load parses the embedded table.
func Load() (Set, error) {
	records, err := csv.NewReader(strings.NewReader(table)).ReadAll()
	if err != nil {
		return Set{}, err
	}
	var pictures []float32
	var labels []int
	for _, record := range records[1:] {
		for col, field := range record {
			v, err := strconv.Atoi(field)
			if err != nil {
				return Set{}, err
			}
			if col < Pixels {
				pictures = append(pictures, float32(v))
			} else {
				labels = append(labels, v)
			}
		}
	}
	oneHot := make([]float32, TrainRows*Digits)
	for row, digit := range labels[:TrainRows] {
		oneHot[row*Digits+digit] = 1
	}
	return Set{pictures[:TrainRows*Pixels], pictures[TrainRows*Pixels:], oneHot, labels[TrainRows:]}, nil
}
