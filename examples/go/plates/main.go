// Command plates finds the cheapest cylindrical pressure vessel with rounded ends that holds a given
// volume, when plate comes in steps of 1/16 inch. The variables are the thickness of the shell and of
// the ends, the radius and the length. The best known design costs 6059.714.
//
//	go run ./examples/go/plates
package main

import (
	"fmt"
	"log"
	"math"

	"fdfs/core"
)

func cost(x []float64) float64 {
	shell, head, radius, length := x[0], x[1], x[2], x[3]
	return 0.6224*shell*radius*length + 1.7781*head*radius*radius + (3.1661*length+19.84*radius)*shell*shell
}

// volume is a share of what the vessel must hold.
func volume(x, c []float64) { c[0] = math.Pi * x[2] * x[2] * (x[3] + 4*x[2]/3) / 1_296_000 }

func solve() core.Result {
	atLeast := func(lower float64) core.Limits { return core.Limits{Lower: lower, Upper: math.Inf(1)} }
	problem := core.Problem{
		X0:    []float64{1, 1, 50, 100},
		Lower: []float64{0.0625, 0.0625, 10, 10},
		Upper: []float64{6.1875, 6.1875, 200, 200},
		// Both walls must be thick enough for the radius.
		Linear: []core.Linear{
			{Coefficients: []float64{1, 0, -0.0193, 0}, Limits: atLeast(0)},
			{Coefficients: []float64{0, 1, -0.00954, 0}, Limits: atLeast(0)},
		},
		Nonlinear: []core.Limits{atLeast(1)},
	}
	options := core.Options{Granularity: []float64{0.0625, 0.0625, 0, 0}, GlobalSearch: true, MaxEvaluations: 600}
	result, err := core.Minimize(problem, core.Functions{Objective: cost, Constraints: volume}, options)
	if err != nil {
		log.Fatal(err)
	}
	if !result.Status.Success() {
		log.Fatal(result.Message)
	}
	return result
}

func main() {
	best := solve().Solutions[0]
	fmt.Printf("the best local solution has plates of %g and %g, and costs %.1f\n", best.X[0], best.X[1], best.F)
}
