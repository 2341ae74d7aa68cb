package main

import (
	"maps"
	"slices"

	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/expr"
)

// Each math function that libmvec has is a workload of its own, under its name in
// C: exp for float64 and expf for float32.

func functions[T dtype.Float]() (unary map[string]func(expr.Expr[T]) expr.Expr[T], binary map[string]func(x, y expr.Expr[T]) expr.Expr[T]) {
	type e = expr.Expr[T]
	return map[string]func(e) e{
		"exp": e.Exp, "exp2": e.Exp2, "expm1": e.Expm1, "log": e.Log, "log2": e.Log2, "log10": e.Log10, "log1p": e.Log1p,
		"sin": e.Sin, "cos": e.Cos, "tan": e.Tan, "asin": e.Asin, "acos": e.Acos, "atan": e.Atan, "sinh": e.Sinh,
		"cosh": e.Cosh, "tanh": e.Tanh, "asinh": e.Asinh, "acosh": e.Acosh, "atanh": e.Atanh, "erf": e.Erf, "erfc": e.Erfc,
	}, map[string]func(x, y e) e{"pow": e.Pow, "atan2": e.Atan2, "hypot": e.Hypot}
}

func functionWorkloads() (all []workload) {
	unary, binary := functions[float64]()
	for _, name := range slices.Concat(slices.Sorted(maps.Keys(unary)), slices.Sorted(maps.Keys(binary))) {
		at := func(n int) layout {
			l := vectors(1)(n)
			switch {
			case binary[name] != nil:
				l = vectors(2)(n)
			case name == "asin" || name == "acos" || name == "atanh":
				l.adjust = func(_, _ int, u float64) float64 { return 1.9 * (u - 1) }
			case name == "acosh":
				l.adjust = func(_, _ int, u float64) float64 { return u + 1 }
			}
			return l
		}
		all = append(all, workload{name + "f", lengths[:1], f32, at}, workload{name, lengths[:1], f64, at})
	}
	return all
}

func withFunctions(graphs map[string]graph) map[string]graph {
	addFunctions[float32](graphs, "f")
	addFunctions[float64](graphs, "")
	return graphs
}

func addFunctions[T dtype.Float](graphs map[string]graph, suffix string) {
	unary, binary := functions[T]()
	for name, f := range unary {
		graphs[name+suffix] = formula[T]{build: func(in ...expr.Expr[T]) expr.Expr[T] { return f(in[0]) }}
	}
	for name, f := range binary {
		graphs[name+suffix] = formula[T]{build: func(in ...expr.Expr[T]) expr.Expr[T] { return f(in[0], in[1]) }}
	}
}
