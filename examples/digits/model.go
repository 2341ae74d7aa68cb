package main

import (
	"github.com/swell-go/swell/examples/digits/data"
	"github.com/swell-go/swell/expr"
)

const pixels, digits = data.Pixels, data.Digits

// model is the whole pipeline as a graph, for any number of rows.
type model struct {
	train, oneHot, test expr.Expr[float32]

	guess      expr.Index         // the likeliest digit of each test picture
	confidence expr.Expr[float32] // the mean probability of those guesses
}

func newModel() model {
	train := expr.Matrix[float32]("train", expr.Any, pixels)
	oneHot := expr.Matrix[float32]("one-hot", expr.Any, digits)
	test := expr.Matrix[float32]("test", expr.Any, pixels)

	mean, scale := train.Mean(0).Named("mean"), train.Std(0).AddScalar(1).Named("scale")
	standardize := func(x expr.Expr[float32]) expr.Expr[float32] { return x.Sub(mean).Div(scale) }

	counts := oneHot.Sum(0).Unsqueeze(1)
	centroids := oneHot.T().MatMul(standardize(train)).Div(counts).Named("centroids")

	// The nearer the centroid, the higher the score.
	scores := standardize(test).MatMul(centroids.T()).Sub(centroids.Square().Sum(1).MulScalar(0.5))
	p := scores.Softmax(1).Named("p")

	return model{train, oneHot, test, p.ArgMax(1), p.Max(1).Mean().Named("confidence")}
}
