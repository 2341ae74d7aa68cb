// Vek is the peer "vek": one SIMD routine for each operation, in place wherever it can be.
package main

import (
	"fmt"

	"github.com/viterin/vek/vek32"

	"github.com/swell-go/swell/bench/internal/wire"
)

type array = wire.Array[float32]

func main() {
	about := fmt.Sprintf("%s, SIMD %t", wire.Version("github.com/viterin/vek"), vek32.Info().Acceleration)
	wire.Serve(about, map[string]wire.Setup{
		"chain":    wire.Direct(chain),
		"poly":     wire.Direct(poly),
		"distance": wire.Direct(distance),
		"softmax":  wire.Direct(softmax),
	})
}

// chain computes 2(1.5bc + a) - d, which needs no temporary.
func chain(out array, in []array) {
	o := vek32.Mul_Into(out.Data, in[1].Data, in[2].Data)
	vek32.MulNumber_Inplace(o, 1.5)
	vek32.Add_Inplace(o, in[0].Data)
	vek32.MulNumber_Inplace(o, 2)
	vek32.Sub_Inplace(o, in[3].Data)
}

func poly(out array, in []array) {
	x := in[0].Data
	o := vek32.MulNumber_Into(out.Data, x, 1./9)
	for k := float32(8); k > 1; k-- {
		vek32.AddNumber_Inplace(o, 1/k)
		vek32.Mul_Inplace(o, x)
	}
	vek32.AddNumber_Inplace(o, 1)
}

func distance(out array, in []array) {
	out.Data[0] = vek32.Distance(in[0].Data, in[1].Data)
}

func softmax(out array, in []array) {
	cols := out.Shape[1]
	for i := 0; i < len(out.Data); i += cols {
		x := in[0].Data[i : i+cols]
		o := vek32.SubNumber_Into(out.Data[i:i+cols], x, vek32.Max(x))
		vek32.Exp_Inplace(o)
		vek32.MulNumber_Inplace(o, 1/vek32.Sum(o))
	}
}
