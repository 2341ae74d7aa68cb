package main

import (
	_ "embed"
	"encoding/csv"
	"strconv"
	"strings"
)

// The data is by E. Alpaydin and C. Kaynak: see README.md.
//
//go:embed digits.csv
var table string

const (
	pixels    = 64
	digits    = 10
	trainRows = 1000
)

// dataset has row-major matrices.
type dataset struct {
	train, test []float32 // a row of pixels for each picture
	oneHot      []float32 // for each training picture, a 1 in the column of its digit
	answers     []int     // the digit of each test picture
}

func load() (dataset, error) {
	records, err := csv.NewReader(strings.NewReader(table)).ReadAll()
	if err != nil {
		return dataset{}, err
	}
	var pictures []float32
	var labels []int
	for _, record := range records[1:] {
		for col, field := range record {
			v, err := strconv.Atoi(field)
			if err != nil {
				return dataset{}, err
			}
			if col < pixels {
				pictures = append(pictures, float32(v))
			} else {
				labels = append(labels, v)
			}
		}
	}
	oneHot := make([]float32, trainRows*digits)
	for row, digit := range labels[:trainRows] {
		oneHot[row*digits+digit] = 1
	}
	return dataset{pictures[:trainRows*pixels], pictures[trainRows*pixels:], oneHot, labels[trainRows:]}, nil
}
