// Blackscholes prices a million European options in one fused loop, and checks the
// formula against a simulation that fuses into one loop too.
package main

import (
	"context"
	"fmt"
	"io"
	"math"
	"os"
	"time"

	"github.com/swell-go/swell/exec"
	"github.com/swell-go/swell/expr"
)

const rate, volatility = 0.05, 0.2

type array = expr.Expr[float64]

// call is the price of the right to buy at the strike after so many years.
func call(spot, strike, years array) array {
	probability := func(d array) array { return d.MulScalar(-math.Sqrt2 / 2).Erfc().MulScalar(0.5) }
	spread := years.Sqrt().MulScalar(volatility)
	d := spot.Div(strike).Log().Add(years.MulScalar(rate + volatility*volatility/2)).Div(spread)
	return spot.Mul(probability(d)).Sub(strike.Mul(years.MulScalar(-rate).Exp()).Mul(probability(d.Sub(spread))))
}

// simulate is the same price for one year, as the mean payoff over random futures.
func simulate(spot, strike float64, futures int) array {
	growth := expr.Normal[float64](1, futures).MulScalar(volatility).AddScalar(rate - volatility*volatility/2).Exp()
	return growth.MulScalar(spot).SubScalar(strike).Relu().Mean().MulScalar(math.Exp(-rate))
}

func main() {
	if err := run(context.Background(), os.Stdout, 1_000_000); err != nil {
		fmt.Fprintln(os.Stderr, "blackscholes:", err)
		os.Exit(1)
	}
}

func run(ctx context.Context, w io.Writer, options int) error {
	spot, strike, years := expr.Scalar[float64]("spot"), expr.Vector[float64]("strike", expr.Any), expr.Vector[float64]("years", expr.Any)
	price := call(spot, strike, years)
	prog, err := exec.Compile(price)
	if err != nil {
		return err
	}

	strikes, terms, prices := make([]float64, options), make([]float64, options), make([]float64, options)
	for i := range options {
		strikes[i], terms[i] = float64(100+i%50), float64(4+i%17)/4
	}
	bindings := []exec.Binding{exec.In(spot, []float64{100}), exec.In(strike, strikes), exec.In(years, terms), exec.Out(price, prices)}
	err = prog.Run(ctx, bindings...) // untimed, since the first Run pays for fresh memory
	start, runs := time.Now(), 0
	for ; err == nil && (runs == 0 || time.Since(start) < 100*time.Millisecond); runs++ { // one Run may not show on a coarse clock
		err = prog.Run(ctx, bindings...)
	}
	if err != nil {
		return err
	}
	took := time.Since(start) / time.Duration(runs)
	simulated, err := exec.Eval(simulate(100, 100, options))
	if err != nil {
		return err
	}
	_, err = fmt.Fprintf(w, "%d options in %v on %s\n%v\n\nthe first costs %.4f; %[1]d simulated years give %.4[6]f\n",
		options, took.Round(time.Microsecond), prog.Backend().Name(), prog.Plan(), prices[0], simulated.Data[0])
	return err
}
