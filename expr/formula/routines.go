package formula

import (
	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/expr"
)

// routines returns the functions of linear algebra and of signals.
func routines[T dtype.Float]() map[string]function[T] {
	type e = expr.Expr[T]
	several := func(f func(x e) value[T]) function[T] {
		return function[T]{"x", func(b *builder[T], args []value[T]) value[T] { return f(b.floats(args[0])) }}
	}
	return map[string]function[T]{
		"matmul": ofTwo(e.MatMul), "vecdot": ofTwo(e.Dot), "solve": ofTwo(e.Solve), "lstsq": ofTwo(e.LstSq),
		"inv": ofOne(e.Inv), "det": ofOne(e.Det), "cholesky": ofOne(e.Cholesky),
		"outer": ofTwo(func(x, y e) e { return flat(x).Outer(flat(y)) }),
		"dot":   unbatched(ofTwo(dot[T])), "trace": unbatched(ofOne(e.Trace)),

		"lu":   several(func(x e) value[T] { return tuple(x.LU()) }),
		"qr":   several(func(x e) value[T] { return tuple(x.QR()) }),
		"svd":  several(func(x e) value[T] { return tuple(x.SVD()) }),
		"eigh": several(func(x e) value[T] { return tuple(x.Eigh()) }),
		"rfft": several(func(x e) value[T] { return tuple(x.RFFT()) }),

		"fft": transform(expr.FFT[T]), "ifft": transform(expr.IFFT[T]),
		"irfft":    {"re, im, n=None", (*builder[T]).irfft},
		"convolve": sliding(e.Convolve, "full"), "correlate": sliding(e.Correlate, "valid"),
	}
}

func dot[T dtype.Float](x, y expr.Expr[T]) expr.Expr[T] {
	if len(x.Shape()) == 0 || len(y.Shape()) == 0 {
		return x.Mul(y)
	}
	return x.MatMul(y)
}

// unbatched wraps a function to refuse arrays with more than two axes. NumPy does not treat the
// extra axes as a batch there, so the results would differ.
func unbatched[T dtype.Float](f function[T]) function[T] {
	return function[T]{f.signature, func(b *builder[T], args []value[T]) value[T] {
		for _, arg := range args {
			if len(b.floats(arg).Shape()) > 2 {
				b.fail(arg.at, "this function takes at most two axes")
			}
		}
		return f.apply(b, args)
	}}
}

func transform[T dtype.Float](f func(re, im expr.Expr[T]) (_, _ expr.Expr[T])) function[T] {
	return function[T]{"re, *, im=0", func(b *builder[T], args []value[T]) value[T] {
		re := b.floats(args[0])
		return tuple(f(re, b.floats(args[1]).BroadcastLike(re)))
	}}
}

// irfft gives an even number of samples, unless it is told how many.
func (b *builder[T]) irfft(args []value[T]) value[T] {
	re, im := b.floats(args[0]), b.floats(args[1])
	if args[2].kind != noValue {
		return array(expr.IRFFT(re, im, b.whole(args[2])))
	}
	shape := re.Add(im).Shape()
	if len(shape) == 0 || shape[len(shape)-1] == expr.Any {
		b.fail(args[2].at, "irfft needs n, unless the number of its terms is fixed")
		return value[T]{}
	}
	return array(expr.IRFFT(re, im, 2*(shape[len(shape)-1]-1)))
}

var modes = map[string]expr.Mode{"full": expr.ModeFull, "same": expr.ModeSame, "valid": expr.ModeValid}

func sliding[T dtype.Float](f func(x, k expr.Expr[T], mode expr.Mode) expr.Expr[T], usual string) function[T] {
	return function[T]{`x, y, mode="` + usual + `"`, func(b *builder[T], args []value[T]) value[T] {
		mode, ok := modes[args[2].text]
		if !ok {
			b.fail(args[2].at, `the mode must be "full", "same" or "valid"`)
		}
		return array(f(b.floats(args[0]), b.floats(args[1]), mode))
	}}
}
