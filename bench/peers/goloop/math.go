package main

import (
	"math"

	"github.com/swell-go/swell/bench/internal/wire"
)

type wide = wire.Array[float64]

func gelu(out array, in []array) {
	for i, x := range in[0].Data[:len(out.Data)] {
		out.Data[i] = 0.5 * x * (1 + float32(math.Tanh(float64(0.7978845608*(x+0.044715*x*x*x)))))
	}
}

func blackScholes(out wide, in []wide) {
	for i := range out.Data {
		spot, strike, time := in[0].Data[i], in[1].Data[i], in[2].Data[i]
		spread := 0.3 * math.Sqrt(time)
		d1 := (math.Log(spot/strike) + 0.095*time) / spread
		out.Data[i] = 0.5 * (spot*(1+math.Erf(d1/math.Sqrt2)) - strike*math.Exp(-0.05*time)*(1+math.Erf((d1-spread)/math.Sqrt2)))
	}
}

func haversine(out wide, in []wide) {
	origin := math.Cos(0.7)
	for i := range out.Data {
		lat, lon := in[0].Data[i], in[1].Data[i]
		north, east := math.Sin((lat-0.7)/2), math.Sin((lon-0.2)/2)
		out.Data[i] = 12742 * math.Asin(math.Sqrt(north*north+origin*math.Cos(lat)*east*east))
	}
}

// withFunctions adds each math function alone, in both types.
func withFunctions(workloads map[string]wire.Setup) map[string]wire.Setup {
	for name, f := range map[string]func(float64) float64{
		"exp": math.Exp, "exp2": math.Exp2, "expm1": math.Expm1, "log": math.Log, "log2": math.Log2, "log10": math.Log10,
		"log1p": math.Log1p, "sin": math.Sin, "cos": math.Cos, "tan": math.Tan, "asin": math.Asin, "acos": math.Acos,
		"atan": math.Atan, "sinh": math.Sinh, "cosh": math.Cosh, "tanh": math.Tanh, "asinh": math.Asinh, "acosh": math.Acosh,
		"atanh": math.Atanh, "erf": math.Erf, "erfc": math.Erfc,
	} {
		workloads[name], workloads[name+"f"] = unary[float64](f), unary[float32](f)
	}
	for name, f := range map[string]func(x, y float64) float64{"pow": math.Pow, "atan2": math.Atan2, "hypot": math.Hypot} {
		workloads[name], workloads[name+"f"] = binary[float64](f), binary[float32](f)
	}
	return workloads
}

func unary[T wire.Float](f func(float64) float64) wire.Setup {
	return wire.Direct(func(out wire.Array[T], in []wire.Array[T]) {
		for i, x := range in[0].Data {
			out.Data[i] = T(f(float64(x)))
		}
	})
}

func binary[T wire.Float](f func(x, y float64) float64) wire.Setup {
	return wire.Direct(func(out wire.Array[T], in []wire.Array[T]) {
		for i, x := range in[0].Data {
			out.Data[i] = T(f(float64(x), float64(in[1].Data[i])))
		}
	})
}
