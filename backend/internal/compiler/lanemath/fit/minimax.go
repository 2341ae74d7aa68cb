package main

import (
	"math"

	"github.com/swell-go/swell/internal/tools/precise"
)

const (
	gridSize   = 400
	iterations = 60
	solveBits  = 640 // the normal equations square an already large condition number
)

// sample is a point that a polynomial should pass near.
type sample struct {
	x, y   precise.Real
	weight float64 // the relative error of the final result for each unit of the polynomial's
	credit float64 // its share in the least-squares fit
}

// grid spaces samples as Chebyshev's points are, closer towards the ends.
func grid(p problem, to float64) []sample {
	samples := make([]sample, gridSize)
	for i := range samples {
		x := precise.Of(p.from + (to-p.from)*(1-math.Cos(math.Pi*(float64(i)+0.5)/gridSize))/2)
		y, weight := p.want(x)
		samples[i] = sample{x.Widen(solveBits), y, math.Abs(weight.Float64()), 1}
	}
	return samples
}

// minimax returns the polynomial with so many terms whose worst weighted error is
// least, and that error. It is Lawson's method: fit by least squares, give the
// worst points more say, and repeat. Then the coefficients are rounded one at a
// time, and each time the later ones are fitted again to make up for it.
func minimax(samples []sample, terms int, round func(precise.Real) float64) ([]float64, float64) {
	for i := range samples {
		samples[i].credit = 1
	}
	for range iterations {
		errors, worst := measure(samples, leastSquares(samples, terms, nil))
		for i := range samples {
			samples[i].credit *= errors[i]/worst + 1e-3
		}
	}
	var rounded []float64
	var fixed []precise.Real
	for k := range terms {
		rounded = append(rounded, round(leastSquares(samples, terms, fixed)[k]))
		fixed = append(fixed, precise.Of(rounded[k]))
	}
	_, worst := measure(samples, fixed)
	return rounded, worst
}

func measure(samples []sample, coefficients []precise.Real) (errors []float64, worst float64) {
	for _, s := range samples {
		value := precise.Of(0)
		for k := len(coefficients) - 1; k >= 0; k-- {
			value = value.Mul(s.x).Add(coefficients[k])
		}
		errors = append(errors, math.Abs(value.Sub(s.y).Float64())*s.weight)
		worst = max(worst, errors[len(errors)-1])
	}
	return errors, worst
}

// leastSquares returns the best coefficients that start with the fixed ones.
func leastSquares(samples []sample, terms int, fixed []precise.Real) []precise.Real {
	moments, targets := zeros(2*terms), zeros(terms)
	for _, s := range samples {
		power := precise.Of(s.credit).Mul(precise.Of(s.weight)).Mul(precise.Of(s.weight)).Widen(solveBits)
		for k := range moments {
			moments[k] = moments[k].Add(power)
			if k < terms {
				targets[k] = targets[k].Add(power.Mul(s.y))
			}
			power = power.Mul(s.x)
		}
	}
	rows := make([][]precise.Real, terms)
	for i := range rows {
		rows[i] = append(append(rows[i], moments[i:i+terms]...), targets[i])
		if i < len(fixed) {
			rows[i] = zeros(terms + 1)
			rows[i][i], rows[i][terms] = precise.Of(1), fixed[i]
		}
	}
	return solve(rows)
}

// solve is Gauss-Jordan elimination. The matrix needs no pivoting.
func solve(rows [][]precise.Real) (solution []precise.Real) {
	for i, pivot := range rows {
		for j, row := range rows {
			factor := row[i].Div(pivot[i])
			for k := i; k < len(row) && j != i; k++ {
				row[k] = row[k].Sub(factor.Mul(pivot[k]))
			}
		}
	}
	for i, row := range rows {
		solution = append(solution, row[len(rows)].Div(row[i]))
	}
	return solution
}

func zeros(n int) []precise.Real {
	all := make([]precise.Real, n)
	for i := range all {
		all[i] = precise.Of(0).Widen(solveBits)
	}
	return all
}
