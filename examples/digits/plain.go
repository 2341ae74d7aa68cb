package main

import (
	"math"
	"slices"

	"github.com/swell-go/swell/examples/digits/data"
)

// plainGo is the same pipeline as ordinary loops, to compare the speed with.
func plainGo(set data.Set, guesses []int) (confidence float32) {
	mean, scale := columnStatistics(set.Train)
	var z [pixels]float32
	standardize := func(picture []float32) {
		for j, x := range picture {
			z[j] = (x - mean[j]) / scale[j]
		}
	}

	var centroids [digits][pixels]float32
	var counts, offsets [digits]float32
	for row := range data.TrainRows {
		standardize(set.Train[row*pixels:][:pixels])
		for digit, weight := range set.OneHot[row*digits:][:digits] {
			counts[digit] += weight
			for j := range z {
				centroids[digit][j] += weight * z[j]
			}
		}
	}
	for digit := range centroids {
		for j := range pixels {
			centroids[digit][j] /= counts[digit]
			offsets[digit] += 0.5 * centroids[digit][j] * centroids[digit][j]
		}
	}

	for row := range guesses {
		standardize(set.Test[row*pixels:][:pixels])
		var scores [digits]float32
		for digit := range centroids {
			score := -offsets[digit]
			for j := range z {
				score += z[j] * centroids[digit][j]
			}
			scores[digit] = score
		}
		top, total := slices.Max(scores[:]), 0.0
		for _, score := range scores {
			total += math.Exp(float64(score - top))
		}
		guesses[row] = slices.Index(scores[:], top)
		confidence += float32(1 / total)
	}
	return confidence / float32(len(guesses))
}

// columnStatistics returns each column's mean, and its standard deviation plus 1.
func columnStatistics(matrix []float32) (mean, scale [pixels]float32) {
	for picture := range slices.Chunk(matrix, pixels) {
		for j, x := range picture {
			mean[j] += x
		}
	}
	for j := range mean {
		mean[j] /= data.TrainRows
	}
	for picture := range slices.Chunk(matrix, pixels) {
		for j, x := range picture {
			scale[j] += (x - mean[j]) * (x - mean[j])
		}
	}
	for j, squares := range scale {
		scale[j] = float32(math.Sqrt(float64(squares/data.TrainRows))) + 1
	}
	return mean, scale
}
