// Gonum is the peer "gonum": its BLAS, which is written in Go and assembly.
package main

import (
	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/gonum"

	"github.com/swell-go/swell/bench/internal/wire"
)

func main() {
	var impl gonum.Implementation
	wire.Serve(wire.Version("gonum.org/v1/gonum"), map[string]wire.Setup{
		"sgemm": gemm(impl.Sgemm),
		"dgemm": gemm(impl.Dgemm),
	})
}

func gemm[T wire.Float](
	routine func(tA, tB blas.Transpose, m, n, k int, alpha T, a []T, lda int, b []T, ldb int, beta T, c []T, ldc int),
) wire.Setup {
	return wire.Direct(func(out wire.Array[T], in []wire.Array[T]) {
		m, n, k := out.Shape[0], out.Shape[1], in[0].Shape[1]
		routine(blas.NoTrans, blas.NoTrans, m, n, k, 1, in[0].Data, k, in[1].Data, n, 0, out.Data, n)
	})
}
